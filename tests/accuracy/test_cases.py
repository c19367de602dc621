"""Small files that tabx once got wrong, each with the facts that a reader can see on it."""

import json
import re
from pathlib import Path

import pytest

from tests.conftest import SHARED_DATA

NOT_YET_RIGHT = r"reading/invoice-with-an-attachment"
"""A pattern for the cases that are known to fail. The invoice's facts name its attachment's rows, not its own."""


def cases():
    for path in sorted(SHARED_DATA.glob("cases/*/facts.json")):
        for file, facts in json.loads(path.read_text("utf-8")).items():
            name = f"{path.parent.name}/{Path(file).name}"
            marks = [pytest.mark.xfail(reason="a known fault")] if re.match(NOT_YET_RIGHT, name) else []
            yield pytest.param(path.parent / file, facts, id=name, marks=marks)


def squeezed(text):
    return re.sub(r"\s", "", text or "")


def is_same(wanted, got):
    """A wanted text that ends with … is a prefix."""
    wanted, got = squeezed(wanted), squeezed(got)
    return got.startswith(wanted[:-1]) if wanted.endswith("…") else got == wanted


def rows_of(table):
    rows = [[""] * table["n_cols"] for _ in range(table["n_rows"])]
    for cell in table["cells"]:
        rows[cell["row"]][cell["col"]] = cell["text"]
    return rows


def faults(facts, tables):
    cells = [cell for table in tables for cell in table["cells"]]
    rows = [row for table in tables for row in rows_of(table)]
    shapes = [[table["n_rows"], table["n_cols"]] for table in tables]
    wanted = facts.get("shapes", shapes)
    sizes = (pair for both in zip(wanted, shapes, strict=True) for pair in zip(*both, strict=True))
    if len(wanted) != len(shapes) or any(size not in (None, got) for size, got in sizes):
        yield f"shapes {shapes}, not {wanted}"
    for line in facts.get("rows", []):
        texts = line.split("|")
        if not any(len(row) >= len(texts) and all(map(is_same, texts, row)) for row in rows):
            yield f"no row {line}"
    for text in facts.get("texts", []):
        if not any(squeezed(text) in squeezed(cell["text"]) for cell in cells):
            yield f"no text {text}"
    for text, value in facts.get("values", {}).items():
        got = {cell["value"] for cell in cells if is_same(text, cell["text"])}
        if not got or not got <= set(value if isinstance(value, list) else [value]):
            yield f"{text} has the values {got}, not {value}"
    captions = [table["caption"] for table in tables]
    if len(wanted := facts.get("captions", captions)) != len(captions) or not all(map(is_same, wanted, captions)):
        yield f"captions {captions}"
    for key, field in (("doubtful", "doubtful"), ("warned", "warnings")):
        if key in facts and any(table[field] for table in tables) != facts[key]:
            yield f"{key} should be {facts[key]}"


def test_the_cases_are_found(shared_data):
    assert list(cases())


@pytest.mark.parametrize(("path", "facts"), list(cases()))
def test_what_a_reader_sees_comes_out(path, facts, ocr_models, call_tabx):
    result = call_tabx("convert", path, "--to", "json", "-o", "-", *facts.get("flags", []))
    if result.returncode != facts.get("refusal"):
        assert result.returncode == facts.get("exit", 0), result.stderr
        assert re.search(facts.get("says", ""), result.stderr)
        assert list(faults(facts, json.loads(result.stdout)["tables"] if result.stdout else [])) == []
