"""Templates <-> JSON: tabx's own format, and the list of boxes that Tabula saves."""

import os
from itertools import pairwise
from pathlib import Path

from tabx import json_files
from tabx.corrections.model import Place
from tabx.errors import UsageError
from tabx.json_files import Node, without_blanks
from tabx.locales import conventions
from tabx.templates.model import ANY, BEGINNINGS, EVERY_LINE, TYPES, WITH, Column, Group, Template, Wanted, usual_keys

FORMAT_VERSION = 1


def load(path: str | os.PathLike[str]) -> Template:
    return from_bytes(json_files.read_bytes(Path(path)), os.fspath(path))


def to_bytes(template: Template) -> bytes:
    if template.areas:
        sides = ("x1", "y1", "x2", "y2")
        return json_files.to_bytes([{"page": a.page} | dict(zip(sides, a.box, strict=True)) for a in template.areas])
    tables = [_table_content(wanted) for wanted in template.tables]
    return json_files.to_bytes({"format_version": FORMAT_VERSION, "locale": template.locale, "tables": tables})


def _table_content(wanted: Wanted) -> dict[str, object]:
    headers = [column.header for column in wanted.columns]
    keys = [headers[col] if headers[col] and headers.count(headers[col]) == 1 else col + 1 for col in wanted.keys]
    return without_blanks(
        columns=[
            {"header": each.header, "type": each.type} | without_blanks(edges=each.edges, header_at=each.header_at)
            for each in wanted.columns
        ],
        groups=[{"header": group.header, "over": [group.first + 1, group.last + 1]} for group in wanted.groups],
        rows=without_blanks(begin=wanted.rows_begin, columns=keys if wanted.rows_begin != EVERY_LINE else []),
        optional=wanted.optional,
        beside_text=wanted.beside_text,
    )


def from_bytes(content: bytes, name: str) -> Template:
    root, short_name = json_files.parse(content, name), os.path.basename(name)
    if isinstance(root.value, list):
        if not root.value:
            raise root.error("is an empty list", "Select a table in Tabula before you save the template")
        return Template(name=short_name, areas=tuple(map(_tabula_area, root.items())))
    root.with_version(FORMAT_VERSION).with_keys("format_version tables", "locale")
    if not (tables := tuple(map(_wanted, root["tables"].items()))):
        raise root["tables"].error("is empty", "List at least one table")
    return Template(name=short_name, tables=tables, locale=_locale(root["locale"]))


def _tabula_area(node: Node) -> Place:
    """Its other keys repeat these, or choose among Tabula's methods."""
    for key in ("page", "x1", "y1", "x2", "y2"):
        if not node[key]:
            raise node[key].error("is missing", "Save the template from Tabula again")
    for low, high in (("x1", "x2"), ("y1", "y2")):
        if node[high].number() <= node[low].number():
            raise node[high].wrong(f"a number above {low}")
    x0, y0, x1, y1 = (node[key].number() for key in ("x1", "y1", "x2", "y2"))
    return Place(node["page"].whole(1), (x0, y0, x1, y1))


def _locale(node: Node) -> str | None:
    try:
        return conventions(node.text().strip()).name if node else None
    except UsageError:
        raise node.wrong("a locale such as en_US or de_DE, or null") from None


def _wanted(node: Node) -> Wanted:
    node.with_keys("columns", "groups rows optional beside_text")
    nodes = node["columns"].items()
    columns = tuple(map(_column, nodes))
    if not any(column.is_named for column in columns):
        raise node["columns"].error("has no header with a word to look for", "Give each column's header as printed")
    for own, column in zip(nodes, columns, strict=True):
        if not column.edges and any(other.edges or not other.is_named for other in columns):
            remedy = "Give edges for every column; they can be left out of all only if all have headers"
            raise own["edges"].error("is missing", remedy)
    for own, (before, column) in zip(nodes[1:], pairwise(columns), strict=True):
        if column.edges and column.edges[0] <= before.edges[0]:
            raise own["edges"].error("lies left of the column before", "List the columns from left to right")
    rows = node["rows"] and node["rows"].with_keys("", "begin columns")
    keys = tuple(sorted({_key(each, columns) for each in rows["columns"].items()})) if rows else ()
    return Wanted(
        columns=columns,
        groups=tuple(_group(each, len(columns)) for each in node["groups"].items()),
        rows_begin=rows["begin"].choice(BEGINNINGS) if rows and rows["begin"] else WITH,
        keys=keys or usual_keys(columns),
        optional=node["optional"].flag(),
        beside_text=node["beside_text"].flag(),
    )


def _column(node: Node) -> Column:
    node.with_keys("header", "type edges header_at")
    return Column(
        header=_header(node["header"]),
        type=node["type"].choice(TYPES) if node["type"] else ANY,
        edges=_reach(node["edges"]),
        header_at=_reach(node["header_at"]),
    )


def _header(node: Node) -> str:
    return " ".join(node.text().split())


def _reach(node: Node) -> tuple[float, ...]:
    if node and (reach := node.numbers(2))[0] >= reach[1]:
        raise node.wrong("the left and then the right")
    return node.numbers()


def _group(node: Node, width: int) -> Group:
    over = node.with_keys("header over")["over"]
    over.numbers(2)
    first, last = over.items()
    return Group(_header(node["header"]), first.whole(1, width) - 1, last.whole(first.value, width) - 1)


def _key(node: Node, columns: tuple[Column, ...]) -> int:
    if not isinstance(node.value, str):
        return node.whole(1, len(columns)) - 1
    named = [col for col, column in enumerate(columns) if column.header.casefold() == _header(node).casefold()]
    if len(named) != 1:
        raise node.wrong("the header of one column, or its number from 1")
    return named[0]
