"""What a caller can choose about the output."""

from collections.abc import Collection
from dataclasses import dataclass, fields
from enum import StrEnum

from tabx.errors import UsageError


class Format(StrEnum):
    """Each value is also the format's file extension."""

    CSV = "csv"
    XLSX = "xlsx"
    HTML = "html"
    JSON = "json"
    MD = "md"


_WITH_REMARKS = frozenset({Format.XLSX, Format.HTML, Format.MD})
"""The formats that set captions, notes and doubts beside the table. CSV has none, and JSON has keys for them."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ExportOptions:
    data_only: bool = False
    """Leave out captions, notes and the reasons for doubt. The other options are for CSV."""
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
            and not (_WITH_REMARKS if option.name == "data_only" else {Format.CSV}).isdisjoint(formats)
        }


CsvOptions = ExportOptions
"""Its name in the first release."""


def parse_delimiter(text: str) -> str:
    delimiter = "\t" if text in ("tab", r"\t") else text
    if len(delimiter) != 1 or delimiter in '"\r\n' or delimiter.isalnum():
        raise UsageError("--delimiter", f"{text!r} cannot separate fields", "Give one character such as ';', or tab")
    return delimiter
