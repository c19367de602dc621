"""Corrections <-> JSON. Cells are named as in a sheet that holds just the one piece."""

import re
from itertools import combinations, pairwise

from tabx import json_files
from tabx.corrections.model import JOINS, ROLES, STATED_OF, Corrections, Place, Plan, Seam, Slot, Span, Statement
from tabx.json_files import Node, without_blanks
from tabx.periods import WRITTEN
from tabx.places import cell_name

FORMAT_VERSION = 2
LETTERS = 26

_CELL = re.compile(r"([A-Z]{1,3})([1-9]\d{0,6})")


def to_bytes(corrections: Corrections) -> bytes:
    lists = without_blanks(
        tables=[_plan_content(plan) for plan in corrections.tables],
        no_tables=[{"page": page, "box": box} for page, box, _ in corrections.no_tables],
        typed=[{"page": page, "box": box, "text": text} for page, box, text in corrections.typed],
        joins=[_seam_content(seam) for seam in corrections.joins],
        stated=[{"page": page, "box": box, "of": of, key: value} for page, box, of, key, value in corrections.stated],
        kept=[{"page": page, "box": box, "doubt": kind} for page, box, kind in corrections.kept],
    )
    head = {"format_version": FORMAT_VERSION, "document": corrections.document, "sha256": corrections.sha256}
    return json_files.to_bytes(head | lists)


def _plan_content(plan: Plan) -> dict[str, object]:
    return {"page": plan.page, "box": plan.box} | without_blanks(
        turn=plan.turn,
        columns=plan.columns,
        rows=plan.rows,
        header_rows=plan.header_rows,
        merged=[f"{cell_name(s.top, s.left)}:{cell_name(s.bottom - 1, s.right - 1)}" for s in plan.merged],
        unbroken=plan.unbroken,
        texts={cell_name(*slot): text for slot, text in sorted(plan.texts.items())},
        overflows=[{"box": box, "cell": cell_name(*slot)} for box, slot in plan.overflows],
        caption=plan.caption,
        notes=plan.notes,
    )


def _seam_content(seam: Seam) -> dict[str, object]:
    told = {"repeated_rows": seam.repeated, "cut_row": seam.is_cut, "spanned": seam.is_spanned}
    told |= {"doubted": seam.is_doubted or None, "as_found": seam.as_found or None}
    return {"page": seam.page, "box": seam.box, "join": seam.how} | {k: v for k, v in told.items() if v is not None}


def from_bytes(content: bytes, name: str) -> Corrections:
    root = json_files.parse(content, name).with_version(FORMAT_VERSION)
    root.with_keys("format_version sha256", "document tables no_tables typed joins stated kept")
    if not re.fullmatch("[0-9a-f]{64}", sha256 := root["sha256"].text().strip().lower()):
        raise root["sha256"].wrong("the 64 digits of the document's SHA-256")
    return Corrections(
        sha256=sha256,
        document=root["document"].text() if root["document"] else "",
        tables=tuple(map(_plan, root["tables"].items())),
        no_tables=tuple(_place(node.with_keys("page box")) for node in root["no_tables"].items()),
        typed=tuple(_place(n.with_keys("page box text"), n["text"].text()) for n in root["typed"].items()),
        joins=tuple(map(_seam, root["joins"].items())),
        stated=tuple(each for node in root["stated"].items() for each in _statements(node)),
        kept=tuple(_place(n.with_keys("page box doubt"), n["doubt"].text()) for n in root["kept"].items()),
    )


def _place(node: Node, what: str = "") -> Place:
    return Place(node["page"].whole(1), node["box"].box(), what)


def _seam(node: Node) -> Seam:
    node.with_keys("page box join", "repeated_rows cut_row spanned doubted as_found")
    return Seam(
        *_place(node, node["join"].choice(JOINS)),
        repeated=node["repeated_rows"].whole(0) if node["repeated_rows"] else None,
        is_cut=node["cut_row"].flag() if node["cut_row"] else None,
        is_spanned=node["spanned"].flag() if node["spanned"] else None,
        is_doubted=node["doubted"].flag(),
        as_found=node["as_found"].flag(),
    )


def _statements(node: Node) -> list[Statement]:
    node.with_keys("page box of", " ".join(STATED_OF))
    if not (keys := [key for key in node.fields() if key in STATED_OF]):
        raise node.error("states nothing", f"Add one of {', '.join(STATED_OF)}")
    return [Statement(*_place(node, node["of"].choice(STATED_OF[key])), key, _value(key, node[key])) for key in keys]


def _value(key: str, node: Node) -> str | int | None:
    """null says that there is none."""
    if key == "role":
        return node.choice(ROLES)
    if key == "level":
        return node.whole(0)
    if not node:
        return None
    if key == "period" and not WRITTEN.fullmatch(node.text()):
        raise node.wrong("a period such as 2023, 2023-Q2, 2023-06 or 2023-06-30")
    return node.whole(1) if key == "scale" else node.text()


def _plan(node: Node) -> Plan:
    node.with_keys("page box", "turn columns rows header_rows merged unbroken texts overflows caption notes")
    box, turn = node["box"].box(), node["turn"].whole(0) if node["turn"] else 0
    if turn not in (0, 90, 180, 270):
        raise node["turn"].wrong("0, 90, 180 or 270")
    across, down = (box[1::2], box[::2]) if turn % 180 else (box[::2], box[1::2])
    columns, rows = _lines(node["columns"], *across), _lines(node["rows"], *down)
    shape = len(rows) + 1, len(columns) + 1
    merged = tuple(_span(each, shape) for each in node["merged"].items())
    if any(a.meets(b) for a, b in combinations(merged, 2)):
        raise node["merged"].error("has ranges that overlap", "Let each cell be in one range")
    texts = node["texts"].fields() if node["texts"] else {}
    overflows = [each.with_keys("box cell") for each in node["overflows"].items()]
    return Plan(
        page=node["page"].whole(1),
        box=box,
        turn=turn,
        columns=columns,
        rows=rows,
        header_rows=node["header_rows"].whole(0, shape[0]) if node["header_rows"] else 0,
        merged=merged,
        unbroken=tuple(each.box() for each in node["unbroken"].items()),
        texts={_slot(cell, own, shape): own.text() for cell, own in texts.items()},
        overflows=tuple((each["box"].box(), _slot(each["cell"].text(), each["cell"], shape)) for each in overflows),
        caption=node["caption"].text() if node["caption"] else None,
        notes=node["notes"].text() if node["notes"] else None,
    )


def _lines(node: Node, low: float, high: float) -> tuple[float, ...]:
    lines = node.numbers()
    if not all(a <= b for a, b in pairwise([low, *sorted(lines), high])):
        raise node.error("has a line outside the box", f"Give places from {low:g} to {high:g}")
    return lines


def _span(node: Node, shape: tuple[int, int]) -> Span:
    first, colon, last = node.text().partition(":")
    if not colon:
        raise node.wrong("a range such as B1:C1")
    rows, cols = zip(_slot(first, node, shape), _slot(last, node, shape), strict=True)
    return Span(min(cols), min(rows), max(cols) + 1, max(rows) + 1)


def _slot(name: str, node: Node, shape: tuple[int, int]) -> Slot:
    if match := _CELL.fullmatch(name.strip().upper()):
        col = sum((ord(letter) - ord("A") + 1) * LETTERS**i for i, letter in enumerate(reversed(match[1])))
        if int(match[2]) <= shape[0] and col <= shape[1]:
            return int(match[2]) - 1, col - 1
    raise node.error("names no cell of its table", f"Name one from A1 to {cell_name(shape[0] - 1, shape[1] - 1)}")
