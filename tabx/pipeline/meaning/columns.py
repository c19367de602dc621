"""A table with its values -> each column's header path, name and role."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from tabx.document import HEADER_LEVEL_SEPARATOR, MISSING_TEXTS, Cell, Column, Table
from tabx.locales import is_nil
from tabx.periods import is_period, period_of
from tabx.pipeline.layout.figures import is_figure
from tabx.pipeline.meaning.scales import is_statement
from tabx.vocabulary import lookalikes, measures

Grid = list[list[Cell]]

_CITES = re.compile(rf"\(?{measures.REFERENCE.pattern} ?\d[\d.,& ]*\)?", re.I)


def describe_columns(table: Table, grid: Grid) -> list[Column]:
    header, body = grid[: table.header_rows], grid[table.header_rows :]
    paths = [
        list(dict.fromkeys(cell.text for cells in header if _heads(cell := cells[col], col)))
        for col in range(len(grid[0]) if grid else 0)
    ]
    filled = [
        [cell for cells in body if (cell := cells[col]).col == col and cell.text not in MISSING_TEXTS]
        for col in range(len(paths))
    ]
    return [
        Column(path=path, name=name, role=role)
        for path, name, role in zip(paths, _names(paths), _roles(paths, filled), strict=True)
    ]


def _heads(cell: Cell, col: int) -> bool:
    """An "In millions" across the whole table is no header of its columns."""
    return bool(cell.text) and not (cell.col == 0 < col and is_statement(cell.text))


def _names(paths: list[list[str]]) -> Iterator[str]:
    printed = [HEADER_LEVEL_SEPARATOR.join(path) for path in paths]
    reserved, taken = {name.casefold() for name in printed}, set()
    for col, own in enumerate(printed):
        name = stem = own or f"Column {col + 1}"
        count = 1
        while name.casefold() in taken or (name != own and name.casefold() in reserved):
            count += 1
            name = f"{stem} ({count})"
        taken.add(name.casefold())
        yield name


def _roles(paths: list[list[str]], filled: list[list[Cell]]) -> list[str]:
    """The labels are the columns of text before the first figures; if there are none, the nearest such column."""
    roles = ["figures" if _holds_figures(path, cells) else "text" for path, cells in zip(paths, filled, strict=True)]
    is_one_of_a_series = len(paths) > 1 and all(path and period_of(path[-1]) for path in paths[:2])
    if len(roles) > 1 and roles[0] == "figures" and not is_one_of_a_series:
        is_numbering = _counts_rows(filled[0]) or lookalikes.ITEM.end(" ".join(paths[0]))
        if is_numbering or ("figures" in roles[1:] and _names_its_rows(filled[0], alone="text" not in roles)):
            roles[0] = "text"
    for col, (before, _) in enumerate(pairwise(roles), 1):
        if not filled[col] and (before == "figures" or roles[col + 1 : col + 2] == ["figures"]):
            roles[col] = "figures"
    is_counted = bool(filled) and _counts_rows(filled[0])
    first = roles.index("figures") if "figures" in roles else 1 + is_counted
    texts = [col for col, role in enumerate(roles) if role == "text" and filled[col]]
    before_figures = [col for col in texts if col < first]
    worded = [col for col in before_figures if not (_is_reference(paths[col], filled[col]) if col else is_counted)]
    for col in worded or before_figures or texts[-1:]:
        roles[col] = "label"
    return roles


def _holds_figures(path: list[str], cells: list[Cell]) -> bool:
    count = sum(map(_is_amount, cells))
    return 0 < 2 * count >= sum(not is_nil(cell.text) for cell in cells) and not _is_reference(path, cells)


def _is_amount(cell: Cell) -> bool:
    if cell.value is not None:
        return not isinstance(cell.value, date)
    text = cell.text
    if len(words := text.split()) == 2 and words[1].lower() in measures.UNITS:
        text = words[0]
    is_code = text[0] == "0" and text[1:2].isdecimal() and (len(text) > len("07") or cell.col == 0)
    return is_figure(text) and not is_code and not (is_period(text) and not text.isdecimal())


def _is_reference(path: list[str], cells: list[Cell]) -> bool:
    """Years, codes and the numbers of notes, which their header calls so."""
    name = path[-1] if path else ""
    if cells and all(_CITES.fullmatch(cell.text) for cell in cells):
        return True
    is_named = len(name.split()) <= 2 and measures.REFERENCE.end(name.removesuffix("No.").removesuffix("no."))
    is_named = is_named and all(not isinstance(cell.value, int | float) or _is_bare(cell) for cell in cells)
    return is_named or (len(cells) > 2 and all(cell.text.isdecimal() and is_period(cell.text) for cell in cells))


def _is_bare(cell: Cell) -> bool:
    """Without a sign, a currency or thousands."""
    return cell.text.replace(".", "").isdecimal()


def _counts_rows(cells: list[Cell]) -> bool:
    """Whether it runs 1, 2, 3: a place in a list is no part of a row's name, and changes from report to report."""
    numbers = [cell.text.rstrip(".") for cell in cells if is_figure(cell.text)]
    return len(numbers) > 2 and numbers == [str(at) for at in range(1, len(numbers) + 1)]


def _names_its_rows(cells: list[Cell], *, alone: bool) -> bool:
    """Whether a first column of numbers is the table's labels: there are no others, or it numbers or codes them."""
    numbers = [cell.value for cell in cells if isinstance(cell.value, int | float)]
    if alone or 2 * len(numbers) < len(cells):
        return True
    return all(_is_bare(cell) for cell in cells if cell.value is not None) and all(a < b for a, b in pairwise(numbers))
