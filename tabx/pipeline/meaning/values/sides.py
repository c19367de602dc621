"""Amounts whose sign is a mark: CR and DR, S and H, a trailing plus, and the triangles of Japanese accounts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from tabx.document import Cell, Table
from tabx.pipeline.meaning.values.columns import Column
from tabx.pipeline.meaning.values.language import is_japanese
from tabx.pipeline.meaning.values.numbers import Number, plain, read_number
from tabx.vocabulary import accounts, measures

DEBIT, CREDIT = "debit", "credit"
SIDES = dict.fromkeys(("DR", "DB", "OD", "S", "D"), DEBIT) | dict.fromkeys(("CR", "H", "C", "+"), CREDIT)
"""By mark, in capitals and without its point or brackets."""

_LETTERS = r"(?:CR|DR|DB|OD|[CDcd]r)\.?|\((?:CR|DR|[CD]r)\)|[SHCD]"
_SIDED = re.compile(rf"(?P<lead>(?:{_LETTERS}) ?)?(?P<figure>.*?\d.*?)(?P<tail> ?(?:{_LETTERS}|\+))?")
_MAY_BE_SIDED = re.compile(r"\D{0,5}\d[^a-z]*(?:[RBDSHC]|[CDcd]r|\+)[.)]?$|\(?[CDOSHcd][RBr]?[.)]?\s?\W?\d")
_SPACED_MINUS = re.compile(r"(.*\d[.,]\d\d) -")
_CENTS = re.compile(r"[.,]\d\d$")
_TRIANGLES, _ARROWS_DOWN = ("△", "▲"), ("▽", "▼")


@dataclass(slots=True)
class _Usage:
    """What the columns of one name hold."""

    sides: set[str] = field(default_factory=set)
    unmarked_signs: set[int] = field(default_factory=set)

    def sign(self, side: str) -> int | None:
        if len(self.sides) > 1 or not self.unmarked_signs:
            return -1 if side == DEBIT else 1
        return -min(self.unmarked_signs) if len(self.unmarked_signs) == 1 else None


@dataclass(frozen=True, slots=True)
class _Marked:
    cell: Cell
    number: Number
    mark: str

    @property
    def side(self) -> str:
        return DEBIT if self.mark == "-" else SIDES[self.mark]


def add_sided_amounts(tables: Sequence[Table], columns_of: Sequence[list[Column]]) -> None:
    """Move them from their columns' other cells to their numbers.

    One mark alone means the opposite of the unmarked figures. With both, or with nothing unmarked, debit is negative.
    """
    usages: dict[str | int, _Usage] = {}
    found: list[list[tuple[Column, list[_Marked], _Usage]]] = []
    for table, columns in zip(tables, columns_of, strict=True):
        _add_triangles(table, columns)
        marked = [(column, _marked(column, table, columns)) for column in columns]
        found.append([(c, each, usages.setdefault(c.name or id(c), _Usage())) for c, each in marked if each])
    for entries in found:
        for column, amounts, usage in entries:
            _note_usage(usage, column, amounts)
    for entries in found:
        for column, amounts, usage in entries:
            if not usage.unmarked_signs:  # a column of balances, all marked, follows the amounts beside it
                usage = next((u for _, _, u in entries if u.unmarked_signs and u.sides == usage.sides), usage)
            signs = [(each, usage.sign(each.side)) for each in amounts]
            column.adopt([(each.cell, replace(each.number, mark_sign=sign)) for each, sign in signs if sign])


def _note_usage(usage: _Usage, column: Column, amounts: list[_Marked]) -> None:
    usage.sides |= {each.side for each in amounts}
    for _, number in column.numbers:
        if number.layout.sign_trails:
            usage.sides.add(DEBIT)
        elif number.digits and number.layout.unit != "%":
            usage.unmarked_signs.add(-1 if number.layout.sign in ("-", "()") else 1)


def _marked(column: Column, table: Table, columns: list[Column]) -> list[_Marked]:
    """The column's marked amounts, unless the marks may mean something else: "65+", hours, chromium or crores."""
    amounts = [each for cell in column.others if _MAY_BE_SIDED.match(cell.text) and (each := _read(cell))]
    trailing_minus = any(number.layout.sign_trails for _, number in column.numbers)
    if trailing_minus or any(each.mark == "+" for each in amounts):
        amounts += filter(None, map(_read_spaced_minus, column.others))  # alone, the dash may be the next column's nil
    if not amounts or sum(any(map(str.isdecimal, text)) for text in column.texts) > 2 * len(amounts):
        return []
    both = len({each.side for each in amounts} | ({DEBIT} if trailing_minus else set())) > 1
    heading = " ".join([table.caption or "", *(each.name for each in columns)])
    statement = accounts.STATEMENT.are_in(heading)
    if any(len(each.mark) == 1 for each in amounts):
        cents = all(_CENTS.search(each.number.text[each.number.layout.figure]) for each in amounts)
        return (
            amounts
            if cents and (both or accounts.STATEMENT.are_in(column.name) or accounts.AMOUNT.are_in(column.name))
            else []
        )
    if not (both or statement) and measures.RUPEES.are_in(" ".join([heading, *column.texts])):
        return []
    money = any(each.number.layout.marks or each.number.layout.unit for each in amounts)
    trailing = all(each.number.tail for each in amounts)
    return amounts if money or (trailing and (both or accounts.AMOUNT.are_in(column.name) or statement)) else []


def _read(cell: Cell) -> _Marked | None:
    text = cell.text
    if not (match := _SIDED.fullmatch(plain(text))):
        return None
    lead, tail = match["lead"] or "", match["tail"] or ""
    number = read_number(match["figure"]) if bool(lead) != bool(tail) else None
    if number is None or number.layout.sign or number.layout.exponent or number.layout.unit == "%":
        return None
    return _Marked(cell, replace(number, lead=lead, tail=tail), (lead + tail).strip(" .()").upper())


def _read_spaced_minus(cell: Cell) -> _Marked | None:
    match = _SPACED_MINUS.fullmatch(plain(cell.text))
    number = read_number(match[1]) if match else None
    if number is None or number.layout.sign or number.layout.unit == "%":
        return None
    return _Marked(cell, replace(number, tail=" -"), "-")


def _add_triangles(table: Table, columns: list[Column]) -> None:
    """Outside Japan, or beside one that points down, a triangle is an arrow."""
    found = [[cell for cell in column.others if cell.text.startswith(_TRIANGLES)] for column in columns]
    if not any(found) or not is_japanese(table) or any(cell.text.startswith(_ARROWS_DOWN) for cell in table.cells):
        return
    for column, cells in zip(columns, found, strict=True):
        numbers = [(cell, read_number(cell.text[1:].lstrip())) for cell in cells]
        column.adopt([(c, replace(n, lead=c.text[0], mark_sign=-1)) for c, n in numbers if n and not n.layout.sign])
