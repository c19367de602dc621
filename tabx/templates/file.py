"""Templates <-> JSON: tabx's own format, and the list of boxes that Tabula saves."""

import os
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from tabx import json_files
from tabx.corrections.model import Place
from tabx.errors import UsageError
from tabx.json_files import Node, without_blanks
from tabx.locales import conventions
from tabx.templates.model import (
    ANY,
    BEGINNINGS,
    EVERY_LINE,
    TYPES,
    WILDCARD,
    WITH,
    Group,
    RowRule,
    Template,
    Wanted,
    WantedColumn,
    usual_keys,
)

FORMAT_VERSION = 2
FLAGS = ("optional", "has_twins", "runs_on", "columns_vary")


def load(path: str | os.PathLike[str]) -> Template:
    return from_bytes(json_files.read_bytes(Path(path)), os.fspath(path))


def to_bytes(template: Template) -> bytes:
    if template.as_format_1:
        return template.as_format_1
    if template.areas:
        sides = ("x1", "y1", "x2", "y2")
        return json_files.to_bytes([{"page": a.page} | dict(zip(sides, a.box, strict=True)) for a in template.areas])
    tables = [_table_content(wanted) for wanted in template.tables]
    return json_files.to_bytes({"format_version": FORMAT_VERSION, "locale": template.locale, "tables": tables})


def _table_content(wanted: Wanted) -> dict[str, object]:
    groups = [
        {"header": group.header, "over": [group.first + 1, group.last + 1]} | _name_content(group.name)
        for group in wanted.groups
    ]
    return without_blanks(
        title=wanted.title,
        page=wanted.page,
        columns=list(map(_column_content, wanted.columns)),
        groups=groups,
        rows=wanted.rows and _rule_content(wanted.rows, [column.header for column in wanted.columns]),
        **{flag: getattr(wanted, flag) for flag in FLAGS},
        labels=" ".join(wanted.labels),
    )


def _column_content(column: WantedColumn) -> dict[str, object]:
    header = {"header": list(column.headers) if column.headers[1:] else column.header} | _name_content(column.name)
    return header | without_blanks(
        type=column.type, optional=column.optional, edges=column.edges, header_at=column.header_at
    )


def _name_content(name: str | None) -> dict[str, object]:
    return {} if name is None else {"name": name}


def _rule_content(rule: RowRule, headers: list[str]) -> dict[str, object]:
    folded = [header.casefold() for header in headers]
    keys = [headers[col] if headers[col] and folded.count(folded[col]) == 1 else col + 1 for col in rule.keys]
    return without_blanks(begin=rule.begin, columns=keys if rule.begin != EVERY_LINE else [])


def from_bytes(content: bytes, name: str) -> Template:
    root, short_name = json_files.parse(content, name), os.path.basename(name)
    if isinstance(root.value, list):
        if not root.value:
            raise root.error("is an empty list", "Select a table in Tabula before you save the template")
        return Template(name=short_name, areas=tuple(map(_tabula_area, root.items())))
    root.with_version(FORMAT_VERSION).with_keys("format_version tables", "locale")
    read = _wanted_of_format_1 if root["format_version"].value == 1 else _wanted
    if not (tables := tuple(map(read, root["tables"].items()))):
        raise root["tables"].error("is empty", "List at least one table")
    template = Template(name=short_name, tables=tables, locale=_locale(root["locale"]))
    return template if read is _wanted else replace(template, as_format_1=_as_format_1(template, root))


def _as_format_1(template: Template, root: Node) -> bytes:
    tables = []
    for wanted, node in zip(template.tables, root["tables"].items(), strict=True):
        unnamed = replace(
            wanted,
            columns=tuple(replace(column, name=None) for column in wanted.columns),
            groups=tuple(replace(group, name=None) for group in wanted.groups),
        )
        content = _table_content(replace(unnamed, page=0, runs_on=False))
        tables.append(content | without_blanks(beside_text=node["beside_text"].flag()))
    return json_files.to_bytes({"format_version": 1, "locale": template.locale, "tables": tables})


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
    node.with_keys("columns", " ".join(["title page groups rows labels", *FLAGS]))
    if not (
        columns := tuple(
            _column(each.with_keys("header", "name type optional edges header_at")) for each in node["columns"].items()
        )
    ):
        raise node["columns"].error("is empty", "List the columns from left to right")
    return Wanted(
        columns=columns,
        groups=tuple(_group(each, len(columns)) for each in node["groups"].items()),
        rows=_rule(node["rows"], columns) if node["rows"] else None,
        title=node["title"].text() if node["title"] else "",
        labels=tuple(node["labels"].text().split()) if node["labels"] else (),
        page=node["page"].whole(1) if node["page"] else 1,
        **{flag: node[flag].flag() for flag in FLAGS},
    )


def _wanted_of_format_1(node: Node) -> Wanted:
    """Every table runs on and has a rule for its rows, and a header without a wildcard is also the name."""
    node.with_keys("columns", "groups rows optional beside_text")["beside_text"].flag()
    nodes = node["columns"].items()
    columns = tuple(_column(each.with_keys("header", "type edges header_at")) for each in nodes)
    if not any(column.is_named for column in columns):
        raise node["columns"].error("has no header with a word to look for", "Give each column's header as printed")
    for own, (before, column) in zip(nodes[1:], pairwise(columns), strict=True):
        if column.edges and before.edges and column.edges[0] <= before.edges[0]:
            raise own["edges"].error("lies left of the column before", "List the columns from left to right")

    def name(header: str) -> str | None:
        return None if WILDCARD in header.split() else header

    groups = (_group(each, len(columns)) for each in node["groups"].items())
    return Wanted(
        columns=tuple(replace(column, name=name(column.header)) for column in columns),
        groups=tuple(replace(group, name=name(group.header)) for group in groups),
        rows=_rule(node["rows"], columns) if node["rows"] else RowRule(WITH, usual_keys(columns)),
        optional=node["optional"].flag(),
        runs_on=True,
    )


def _rule(node: Node, columns: tuple[WantedColumn, ...]) -> RowRule:
    keys = tuple(sorted({_key(each, columns) for each in node.with_keys("", "begin columns")["columns"].items()}))
    return RowRule(node["begin"].choice(BEGINNINGS) if node["begin"] else WITH, keys or usual_keys(columns))


def _column(node: Node) -> WantedColumn:
    ways = (
        node["header"].items() if node["header"].value and isinstance(node["header"].value, list) else [node["header"]]
    )
    return WantedColumn(
        headers=tuple(map(_header, ways)),
        name=node["name"].text() if node["name"] else None,
        type=node["type"].choice(TYPES) if node["type"] else ANY,
        optional=node["optional"].flag(),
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
    over = node.with_keys("header over", "name")["over"]
    over.numbers(2)
    (first, last), name = over.items(), node["name"].text() if node["name"] else None
    return Group(_header(node["header"]), first.whole(1, width) - 1, last.whole(first.value, width) - 1, name)


def _key(node: Node, columns: tuple[WantedColumn, ...]) -> int:
    if not isinstance(node.value, str):
        return node.whole(1, len(columns)) - 1
    named = [col for col, column in enumerate(columns) if column.header.casefold() == _header(node).casefold()]
    if len(named) != 1:
        raise node.wrong("the header of one column, or its number from 1")
    return named[0]
