"""What a caller can choose about the output."""

from collections.abc import Collection
from dataclasses import dataclass, fields
from enum import StrEnum
from importlib.util import find_spec

from tabx.errors import UsageError


class Format(StrEnum):
    """Each value is also the format's file extension."""

    CSV = "csv"
    XLSX = "xlsx"
    HTML = "html"
    JSON = "json"
    MD = "md"
    SQLITE = "sqlite"
    PARQUET = "parquet"

    @property
    def is_binary(self) -> bool:
        return self in (Format.XLSX, Format.SQLITE, Format.PARQUET)


_BEARS_ON = {
    "tidy": (Format.CSV, Format.XLSX, Format.SQLITE, Format.PARQUET),
    "index": (Format.XLSX,),
    "data_only": (Format.XLSX, Format.HTML, Format.MD),
    "repeat_spans": (Format.CSV, Format.SQLITE, Format.PARQUET),
}
"""The formats to which an option makes a difference. The other options are for CSV."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportOptions:
    tidy: bool = False
    """The long form: one line for each figure."""
    index: bool = False
    """A sheet in front that lists the tables."""
    data_only: bool = False
    """Leave out titles, captions, notes and the reasons for doubt."""
    delimiter: str = ","
    plain_numbers: bool = False
    bom: bool = False
    repeat_spans: bool = False
    raw: bool = False

    def chosen(self, formats: Collection[Format]) -> dict[str, object]:
        """The options that are not at their default and make a difference to one of these formats."""
        return {
            option.name: getattr(self, option.name)
            for option in fields(self)
            if getattr(self, option.name) != option.default
            and any(to in _BEARS_ON.get(option.name, (Format.CSV,)) for to in formats)
        }

    def is_one_file(self, to: Format) -> bool:
        """Whether all tables go into one file, and not each into its own."""
        return self.tidy or to in (Format.XLSX, Format.JSON, Format.SQLITE)

    def check(self, formats: Collection[Format]) -> None:
        if self.tidy and (others := [to for to in formats if to not in _BEARS_ON["tidy"]]):
            remedy = "Give --to csv, xlsx, sqlite or parquet, or leave out --tidy"
            raise UsageError("--tidy", f"does not go with --to {others[0]}", remedy)
        if self.index and Format.XLSX not in formats:
            raise UsageError("--index", "is a sheet of a workbook", "Add --to xlsx")
        if Format.PARQUET in formats and not find_spec("pyarrow"):
            remedy = "Install tabx with its extra [parquet], or: pip install pyarrow"
            raise UsageError("--to parquet", "needs pyarrow, which is not installed", remedy)


CsvOptions = ExportOptions
"""Its name in the first release."""


def parse_delimiter(text: str) -> str:
    delimiter = "\t" if text in ("tab", r"\t") else text
    if len(delimiter) != 1 or delimiter in '"\r\n' or delimiter.isalnum():
        raise UsageError("--delimiter", f"{text!r} cannot separate fields", "Give one character such as ';', or tab")
    return delimiter
