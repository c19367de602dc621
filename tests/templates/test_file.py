import json
from pathlib import Path

import pytest

import tabx
from tabx.templates.file import from_bytes, load, to_bytes
from tests.pictures import texts
from tests.reports import STOCK, STOCK_AREA, report


def tabula(*areas):
    sides = ("x1", "y1", "x2", "y2")
    extras = {"extraction_method": "guess", "width": 360.0, "height": 120.0}
    Path("tabula.json").write_text(
        json.dumps([{"page": p} | dict(zip(sides, b, strict=True)) | extras for p, b in areas])
    )
    return "tabula.json"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_notepad_changes_nothing(bank, encoding):
    text = Path(bank).read_text().replace("Details", "Libellé €")
    plain = from_bytes(text.encode(), "a")
    assert from_bytes(text.replace("\n", "\r\n").encode(encoding), "b") == plain == from_bytes(to_bytes(plain), "c")
    assert plain.tables[0].columns[1].header == "Libellé €"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"type": "date"', '"type": "day"', 'tables[0].columns[0].type is "day". Give one of text, number, date, any'),
        ('"type": "text"', '"typ": "text"', 'tables[0].columns[1].typ is not a known key. Write "type"'),
        ('"header": "Balance",', "", "tables[0].columns[4].header is missing"),
        ("279", '"279"', 'tables[0].columns[1].edges[1] is "279". Give a number'),
        ("497", "400", "tables[0].columns[4].edges is [429, 400]"),
        ("497", "NaN", "tables[0].columns[4].edges[1] is NaN"),
        ('"en_GB"', '"English"', 'locale is "English"'),
        ('"format_version": 1', '"format_version": 3', "format_version is 3, and this tabx reads only up to 2"),
        ('"columns"', '"rows": {"columns": ["Day"]}, "columns"', 'tables[0].rows.columns[0] is "Day"'),
        ('"columns"', '"optional": "yes", "columns"', 'tables[0].optional is "yes". Give true or false'),
        ('"columns"', '"groups": [{"header": "a", "over": [2, 9]}], "columns"', "tables[0].groups[0].over[1] is 9"),
        ('"locale"', '"locale": null, "locale"', 'has the key "locale" twice'),
        ('"en_GB",', '"en_GB"', "is not JSON at line 4, column 3"),
    ],
)
def test_a_mistake_is_named_by_its_key(bank, old, new, said):
    Path(bank).write_text(Path(bank).read_text().replace(old, new, 1))
    with pytest.raises(tabx.UsageError) as caught:
        load(bank)
    assert str(caught.value).startswith(f"bank.json: {said}")


@pytest.mark.parametrize("content", [b"", b"%PDF-1.7\xff\xfe", b"3", b"[]", b"[3]", b'[{"page": 1}]', b"[" * 10**5])
def test_what_is_no_template_stops_the_run_before_any_input(call_tabx, content):
    Path("bad.json").write_bytes(content)
    result = call_tabx("convert", "missing.pdf", "--template", "bad.json")
    (line,) = result.stderr.splitlines()
    assert result.returncode == 2 and line.startswith("bad.json: ")


def test_tabulas_boxes_are_read(tabx_command):
    name = tabula((2, (*STOCK_AREA[:3], STOCK_AREA[1] + 80)))
    document = tabx.extract(report(STOCK, STOCK, STOCK), template=name)
    assert [(table.page, texts(table)) for table in document.tables] == [(2, STOCK[:4])]
    assert document.notices == ["It has 3 pages, and tabula.json has no area after page 2."]


@pytest.mark.parametrize(("pages", "found"), [([STOCK], "only 1 page"), ([STOCK, "blank"], "no words there")])
def test_a_file_without_tabulas_boxes_does_not_fit(tabx_command, pages, found):
    with pytest.raises(tabx.MisfitError, match=f"expected a table at 2:72,200,432,320, and found {found}"):
        tabx.extract(report(*pages), template=tabula((2, STOCK_AREA)))
