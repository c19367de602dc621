"""Every failure that tabx expects. Each names the file, the cause and the remedy, and carries its exit code."""

GET_A_NEW_COPY = "Get a new copy of the file"


class TabxError(Exception):
    exit_code = 1

    def __init__(self, name: str, cause: str, remedy: str) -> None:
        super().__init__(name, cause, remedy)
        self.name, self.cause, self.remedy = name, cause, remedy

    def __str__(self) -> str:
        return f"{self.name}: {self.cause}. {self.remedy}."


class UsageError(TabxError):
    """An option has a value that cannot be used."""

    exit_code = 2


class InputError(TabxError):
    """The input is missing, empty, neither a PDF nor an image, or damaged."""

    exit_code = 3


class PasswordError(InputError):
    """The input is locked, and the password is missing or wrong."""

    exit_code = 4


class NeedsOcrError(InputError):
    """A page shows a table that only OCR can read, and OCR is turned off, not installed or without its models."""

    exit_code = 5


class LimitError(InputError):
    """The input is past a limit on size."""

    exit_code = 6


class OutputError(TabxError):
    """An output cannot be written, or would replace a different file."""

    exit_code = 7


class WeightsError(TabxError):
    """A network's weights are missing or damaged."""

    exit_code = 8


class DoubtError(TabxError):
    """A table was written, but is less certain than the caller asked for."""

    exit_code = 9


class LedgerError(TabxError):
    """A folder's ledger is missing, damaged, or in a newer format."""

    exit_code = 10


class WorkersError(TabxError):
    """The workers cannot be started or reached, or one of them would give other results."""

    exit_code = 11


class MisfitError(TabxError):
    """The input fits none of the templates."""

    exit_code = 12


class BusyError(TabxError):
    """Another run is at work in the output folder. The code is EX_TEMPFAIL."""

    exit_code = 75


class SkippedPagesWarning(UserWarning):
    """Some pages gave no result, so the document's tables may be incomplete."""


SKIP_REASONS = {"needs-ocr": NeedsOcrError, "limit": LimitError, "damaged": InputError}
"""Why a page gives no result, the narrowest kind first."""


def unreadable(name: str, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return InputError(name, "does not exist", "Check the path")
    if isinstance(error, IsADirectoryError):
        return InputError(name, "is a folder", "Name the PDF files in it")
    return InputError(name, f"cannot be read ({error.strerror})", "Check the path and its permissions")
