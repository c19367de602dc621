"""python -m benchmarks.totals TABLES.jsonl.gz: the wrong digits that totals catch, and the warnings that they cost."""

import gzip
import json
import random
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

from tabx.document import NIL_TEXTS, Cell, Document, Part, Table
from tabx.pipeline.meaning.describe import describe_table
from tabx.pipeline.meaning.totals.check import check_totals
from tabx.pipeline.meaning.values.assign import assign_values

Record = dict[str, Any]
Slot = tuple[int, int]
Change = Callable[[str, random.Random], str | None]

_TOTAL = re.compile(r"total|[合总] ?计", re.IGNORECASE)
_FIGURE = re.compile(r"\$? ?(?P<minus>[-−(]?)\$? ?(?P<digits>(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?) ?%?\)?")
_NO_BOX = (0, 0, 1, 1)


def main(
    tables: Annotated[Path, typer.Argument(exists=True, help="Tables as content, one JSON object a line.")],
    seed: Annotated[int, typer.Option(help="Decides which digits are changed.")] = 0,
) -> None:
    records = read_records(tables)
    warned = [bool(checked(record).warnings) for record in records]
    print(f"{len(records):,} tables mention a total; as published, {sum(warned)} get a warning")
    true = [
        (record, slots, was) for record, was in zip(records, warned, strict=True) if (slots := summed_slots(record))
    ]
    quiet = [(record, slots) for record, slots, was in true if not was]
    print(f"{len(true):,} end in a true sum; {len(true) - len(quiet)} of them get a warning, and are left out below")
    for name, change in (("one digit changed", change_digit), ("two digits swapped", swap_digits)):
        chance = random.Random(seed)
        spoilt = [each for record, slots in quiet if (each := spoil(record, slots, change, chance))]
        caught = sum(bool(checked(record).warnings) for record in spoilt)
        print(f"{name}: {caught} of {len(spoilt)} caught, {caught / max(1, len(spoilt)):.1%}")


def read_records(path: Path) -> list[Record]:
    """Those that mention a total."""
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return [record for record in map(json.loads, lines) if any(_TOTAL.search(c[-1]) for c in record["cells"])]


def checked(record: Record) -> Table:
    table = to_table(record)
    assign_values(Document(name=record["ref"], page_count=1, tables=[table]), None)
    describe_table(table)
    check_totals(table)
    return table


def to_table(record: Record) -> Table:
    slots = {(row, col): (1, 1, "") for row in range(record["rows"]) for col in range(record["cols"])}
    for row, col, down, across, text in record["cells"]:
        for covered in ((row + y, col + x) for y in range(down) for x in range(across)):
            slots.pop(covered, None)
        slots[row, col] = down, across, text
    cells = [
        Cell(row=row, col=col, rowspan=down, colspan=across, text=text, bbox=_NO_BOX, page=1)
        for (row, col), (down, across, text) in sorted(slots.items())
    ]
    return Table(
        cells=cells,
        parts=[Part(page=1, bbox=_NO_BOX)],
        header_rows=record["header_rows"] or 1,
        caption=record.get("caption"),
        notes=record.get("notes"),
    )


def summed_slots(record: Record) -> list[Slot]:
    """The figures of the columns whose last row is named a total and is exactly the sum of two or more above it.

    They are read without tabx, so that what it fails to read counts against it.
    """
    texts = {(row, col): text for row, col, _, _, text in record["cells"]}
    rows = range(record["header_rows"] or 1, record["rows"])
    if not rows or not _TOTAL.search(texts.get((rows[-1], 0), "")):
        return []
    slots = []
    for col in range(1, record["cols"]):
        filled = [(row, col) for row in rows if texts.get((row, col), "") not in NIL_TEXTS]
        figures = list(_figures([texts[slot] for slot in filled]))
        if len(figures) == len(filled) > 2 and filled[-1][0] == rows[-1] and sum(figures[:-1]) == figures[-1] != 0:
            slots += filled
    return slots


def _figures(texts: list[str]) -> Iterator[Decimal]:
    for match in filter(None, map(_FIGURE.fullmatch, texts)):
        yield Decimal(match["digits"].replace(",", "")) * (-1 if match["minus"] else 1)


def spoil(record: Record, slots: list[Slot], change: Change, chance: random.Random) -> Record | None:
    """The record with one of the slots changed, or None if the change fits none."""
    cells = [cell for cell in record["cells"] if (cell[0], cell[1]) in slots]
    for cell in chance.sample(cells, len(cells)):
        if text := change(cell[-1], chance):
            return record | {"cells": [[*cell[:-1], text] if each is cell else each for each in record["cells"]]}
    return None


def change_digit(text: str, chance: random.Random) -> str:
    at = chance.choice([index for index, char in enumerate(text) if char.isdigit()])
    return text[:at] + chance.choice("0123456789".replace(text[at], "")) + text[at + 1 :]


def swap_digits(text: str, chance: random.Random) -> str | None:
    places = [match.start() for match in re.finditer(r"(\d)(?!\1)(?=\d)", text)]
    if not places:
        return None
    at = chance.choice(places)
    return text[:at] + text[at + 1] + text[at] + text[at + 2 :]


if __name__ == "__main__":
    typer.run(main)
