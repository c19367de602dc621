"""What a caller can choose about the output."""

from dataclasses import dataclass
from enum import StrEnum

from tabx.errors import UsageError


class Format(StrEnum):
    """Each value is also the format's file extension."""

    CSV = "csv"
    XLSX = "xlsx"
    HTML = "html"
    JSON = "json"
    MD = "md"


@dataclass(frozen=True, slots=True, kw_only=True)
class CsvOptions:
    delimiter: str = ","
    plain_numbers: bool = False
    bom: bool = False
    repeat_spans: bool = False
    raw: bool = False


def parse_delimiter(text: str) -> str:
    delimiter = "\t" if text in ("tab", r"\t") else text
    if len(delimiter) != 1 or delimiter in '"\r\n' or delimiter.isalnum():
        raise UsageError("--delimiter", f"{text!r} cannot separate fields", "Give one character such as ';', or tab")
    return delimiter
