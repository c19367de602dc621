import json

import pytest

import tabx
from tabx.export.json import to_json
from tabx.pipeline.detect.roles import Role
from tests.reports import STOCK, report
from training.labels import label_of
from training.own import label_folder
from training.real.parts import set_aside
from training.real.tagged import label_tagged
from training.real.truth import labelled_documents


def labelled_cells(source):
    ((pages, _),) = labelled_documents(source)
    labels = [(word.text, label_of([word])) for page in pages for word in page.words]
    return {label.span[:2]: text for text, label in labels if label.role == Role.CELL}


CELLS = {(r, c): text for r, row in enumerate(STOCK) for c, text in enumerate(row)}


def test_a_corrected_result_labels_its_pdf(tmp_path):
    (folder := tmp_path / "mine").mkdir()
    (folder / "a.pdf").write_bytes(report(STOCK))
    result = json.loads(to_json(tabx.extract(folder / "a.pdf")))
    result["tables"][0]["cells"] = [cell for cell in result["tables"][0]["cells"] if cell["row"] < 5]
    (folder / "a.json").write_text(json.dumps(result, indent=1), "utf-8-sig", newline="\r\n")
    assert list(label_folder(folder, tmp_path / "real")) == []
    assert labelled_cells(tmp_path / "real/train/own") == {at: text for at, text in CELLS.items() if at[0] < 5}


@pytest.mark.parametrize(
    ("pdf", "result", "said"),
    [
        (report(STOCK), None, "neither tags nor"),
        (report(STOCK), "[1", "a.json: it is not a result"),
        (b"x", None, "a.pdf"),
    ],
    ids=["no labels", "broken JSON", "no PDF"],
)
def test_a_file_that_teaches_nothing_is_named(tmp_path, pdf, result, said):
    (tmp_path / "a.pdf").write_bytes(pdf)
    if result:
        (tmp_path / "a.json").write_text(result)
    (line,) = label_folder(tmp_path, tmp_path / "real")
    assert said in line and "real" not in line.replace(str(tmp_path), "")


def test_tags_label_a_table_that_has_no_rules(tmp_path, browser):
    page = browser.new_page()
    rows = ("".join(f"<td style='padding: 4px 30px'>{text}</td>" for text in row) for row in STOCK[1:])
    head = "".join(f"<th>{text}</th>" for text in STOCK[0])
    page.set_content(f"<p>Stock was counted.</p><table><tr>{head}<tr>{'<tr>'.join(rows)}</table>")
    page.pdf(path=tmp_path / "a.pdf", tagged=True)
    page.close()
    label_tagged(tmp_path / "a.pdf")
    assert labelled_cells(tmp_path) == CELLS


def test_a_fifth_is_set_aside_whatever_the_order():
    names = [f"publisher {i}" for i in range(40)]
    parts = set_aside(names)
    assert parts == set_aside(reversed(names))
    assert len(parts["validation"]) == 8
    assert sorted(parts["train"] + parts["validation"]) == sorted(names)
