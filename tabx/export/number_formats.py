"""Keep a workbook's number formats within what Excel can load."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date

from tabx.document import Cell, Table

MAX_FORMATS = 200
"""Excel refuses a workbook with more than 206 custom ones, and its user may want to add a few."""
MAX_PLAIN_DECIMALS = 15
"""This bounds the plain formats, to fewer than half of MAX_FORMATS."""
GENERAL, PLAIN_DATE = "General", "yyyy-mm-dd"

_QUOTED = re.compile(r'"[^"]*"')
_DECIMALS = re.compile(r"\.0+")


def wanted_format(cell: Cell) -> str:
    return cell.number_format or (PLAIN_DATE if isinstance(cell.value, date) else GENERAL)


def fit_formats(tables: Iterable[Table]) -> dict[str, str]:
    """The format to write for each that is wanted. If there are too many, the least used give way to plain ones."""
    uses = Counter(wanted_format(cell) for table in tables for cell in table.cells if cell.value is not None)
    written = {wanted: wanted for wanted in uses}
    distinct = set(uses)
    for wanted, _ in reversed(uses.most_common()):
        if len(distinct) <= MAX_FORMATS:
            break
        written[wanted] = _plain(wanted)
        distinct.remove(wanted)
        distinct.add(written[wanted])
    return written


def _plain(number_format: str) -> str:
    """The same decimals, grouping and percent sign, without currency, brackets or marks."""
    codes = _QUOTED.sub("", number_format).partition(";")[0]
    if "y" in codes:
        return PLAIN_DATE
    decimals = match[0] if (match := _DECIMALS.search(codes)) else ""
    if codes == GENERAL or len(decimals) > 1 + MAX_PLAIN_DECIMALS:
        return GENERAL
    digits = f"0{decimals}E+00" if "E+" in codes else f"#,##0{decimals}" if "," in codes else f"0{decimals}"
    return digits + "%" * ("%" in codes)
