"""Every failure that tabx expects. Each names the file, the cause and the remedy, and carries its exit code."""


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


class SkippedPagesWarning(UserWarning):
    """Some pages gave no result, so the document's tables may be incomplete."""
