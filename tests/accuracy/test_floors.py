"""Labelled tables, held to floors. Each floor is about two tables under what was measured: raise it after a gain.

The public documents are read where ../shared is there. The documents that our own generators print need no data.
"""

from html import escape
from random import Random

import pytest

import tabx
from tabx.export.json import to_json
from training.real.business.printing import print_documents
from training.real.web import print_tables
from training.score import score_set, summarise
from training.synth.choose import choose_content
from training.synth.corpus import load_corpus
from training.synth.kinds import KINDS
from training.validate import score_source

SAMPLES = {
    "icdar2013": (2, {"teds": 0.97, "body": 0.91, "numbers": 0.995}),
    "pmc": (2, {"teds": 0.88, "body": 0.83, "numbers": 0.99}),
    "pmc-long": (3, {"teds": 0.89, "body": 0.77, "numbers": 0.93}),
    "arxiv": (3, {"teds": 0.89, "body": 0.70, "numbers": 0.97}),
    "finance": (2, {"teds": 0.88, "body": 0.91, "numbers": 0.99}),
    "office": (2, {"teds": 0.90, "body": 0.87, "numbers": 0.99}),
    "scans": (8, {"teds": 0.93, "numbers": 0.97}),
    "crops": (10, {"teds": 0.90, "numbers": 0.94}),
}
"""Of each set, every n-th document is read."""
PICTURES = ("scans", "crops")
BUSINESS_FLOORS = {"teds": 0.92, "body": 0.85, "numbers": 0.97}
PRINTED_FLOORS = {"teds": 0.95, "body": 0.91, "numbers": 0.99}


def scores_in(folder, **options):
    """Reads the documents that have their labels beside them."""
    for truth in folder.glob("*.truth.json"):
        name = truth.name.removesuffix(".truth.json")
        (path,) = (each for each in folder.glob(f"{name}.*") if each.suffix != ".json")
        (folder / f"{name}.json").write_text(to_json(tabx.extract(path, **options)), "utf-8")
    return summarise(list(score_set(folder, folder).values()))


def shortfalls(scores, floors):
    """With -s, pytest shows the scores."""
    print({name: round(float(score), 3) for name, score in scores.items()})
    return {name: scores[name] for name, floor in floors.items() if scores[name] < floor}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_of_public_documents(name, shared_data, tmp_path, request):
    step, floors = SAMPLES[name]
    if name in PICTURES:
        request.getfixturevalue("ocr_models")
    for truth in sorted((shared_data / "eval" / name).glob("*.truth.json"))[::step]:
        for path in truth.parent.glob(truth.name.replace("truth.json", "*")):
            (tmp_path / path.name).symlink_to(path)
    ocr = "auto" if name in PICTURES else "never"
    assert shortfalls(scores_in(tmp_path, stitch=name == "pmc-long", ocr=ocr), floors) == {}


def test_business_documents_of_layouts_that_are_set_aside(browser, tmp_path):
    with browser.new_page() as tab:
        print_documents(tab, load_corpus(None, held_out=True), 0, True, tmp_path / "bundle.pdf", count=30)
    assert shortfalls(score_source(tmp_path), BUSINESS_FLOORS) == {}


def as_html(table):
    rows = [[f"<t{'h' if row < table.header_rows else 'd'}>"] * table.cols for row in range(table.rows)]
    for row, col, rowspan, colspan, text in table.entries:
        tag = rows[row][col].removesuffix(">")
        for slots in rows[row : row + rowspan]:
            slots[col : col + colspan] = [""] * colspan
        rows[row][col] = f"{tag} rowspan={rowspan} colspan={colspan}>{escape(text)}"
    return f"<table>{''.join('<tr>' + ''.join(slots) for slots in rows)}</table>"


def test_tables_of_every_kind_amid_prose(browser, tmp_path):
    rng, corpus = Random(0), load_corpus(None, held_out=True)
    tables = [as_html(choose_content(rng, corpus, 120, kind)) for kind in [*KINDS] * 3]
    with browser.new_page() as tab:
        print_tables(tab, tables, corpus, tmp_path / "tables.pdf")
    assert shortfalls(score_source(tmp_path), PRINTED_FLOORS) == {}
