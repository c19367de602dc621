import pickle
import shutil
from random import Random

import pymupdf
import pytest

from tabx.pipeline.detect.roles import Role
from training.labels import label_of
from training.real.articles import label_article
from training.real.business.documents import invent_document
from training.real.business.printing import print_documents
from training.real.latex import TABLES_A_PAPER, print_paper
from training.real.truth import packed_pages, read_truth
from training.synth.corpus import load_corpus

CORPUS = load_corpus(None)


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def test_no_layout_and_no_font_is_on_both_sides_of_the_split():
    rng = Random(0)
    train, aside = ([invent_document(rng, CORPUS, side) for _ in range(60)] for side in (False, True))
    assert not {d.layout for d in train} & {d.layout for d in aside}
    assert not {d.font for d in train} & {d.font for d in aside}


def test_printed_documents_are_labelled_with_the_texts_that_went_in(browser, tmp_path):
    with browser.new_page() as tab:
        print_documents(tab, CORPUS, 1, False, tmp_path / "a.pdf", count=4)
    rng = Random("1 False")
    tables = [table for _ in range(4) for table in invent_document(rng, CORPUS, False).tables]
    wanted = {(e.row, e.col, e.text) for table in tables for e in table.entries if e.row and e.text.isdigit()}
    cells = [cell for table in read_truth(tmp_path / "a.pdf")["tables"] for cell in table["cells"]]
    assert wanted and wanted <= {(cell["row"], cell["col"], cell["text"]) for cell in cells}


@needs("pdflatex")
def test_a_paper_has_its_tables_labelled(tmp_path):
    print_paper(CORPUS, tmp_path / "a.pdf")
    assert len(read_truth(tmp_path / "a.pdf")["tables"]) >= 0.8 * TABLES_A_PAPER


def test_a_table_that_is_labelled_whole_is_parted_by_page(tmp_path):
    rows = [["Region", "Units"], *([f"District number {i}", str(100 + 7 * i)] for i in range(8))]
    with pymupdf.open() as document:
        for own in (rows[:6], rows[:1] + rows[6:]):
            page = document.new_page()
            for r, c in ((r, c) for r in range(len(own)) for c in (0, 1)):
                page.insert_text((72 + 150 * c, 100 + 16 * r), own[r][c])
        document.save(tmp_path / "a.pdf")
    cells = [{"row": r, "col": c, "rowspan": 1, "colspan": 1, "text": rows[r][c]} for r in range(9) for c in (0, 1)]
    label_article(tmp_path / "a.pdf", {"tables": [{"page": None, "header_rows": 1, "cells": cells}]})
    assert [(t["page"], len(t["cells"])) for t in read_truth(tmp_path / "a.pdf")["tables"]] == [(1, 12), (2, 8)]
    words = [word for page in map(pickle.loads, packed_pages(tmp_path / "a.pdf")) for word in page.words]
    assert {label_of([word]).role for word in words} == {Role.CELL}
