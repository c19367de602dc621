import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pymupdf
import pytest

import tabx
from tabx.corrections.model import Place
from tabx.errors import InputError, OutputError
from tabx.options import Options
from tabx.review import store as store_module
from tabx.review.editing.edits import Edit
from tabx.review.files import FILES_KEPT_OPEN, Files, Item
from tabx.review.store import Store
from tabx.review.views.page import page_view
from tests.plans import stock_plan
from tests.reports import STOCK, report
from tests.reviewing import edited, opened
from tests.runs import put

HEADER_OFF = Edit(action="set-header", page=1, line=0)


def test_of_two_saves_at_one_instant_one_is_refused(tabx_command, monkeypatch):
    path, both_writing, write = put("a.pdf", report(STOCK)), threading.Barrier(2), store_module.write_files

    def write_together(*given, **named):
        with suppress(threading.BrokenBarrierError):
            both_writing.wait(0.3)
        write(*given, **named)

    def save(store, page):
        store.change(replace(store.corrections, no_tables=(Place(page, (0, 0, 9, 9)),)))

    monkeypatch.setattr(store_module, "write_files", write_together)
    stores = Store(path, None), Store(path, None)
    with ThreadPoolExecutor() as pool:
        errors = [each.exception() for each in [pool.submit(save, *pair) for pair in zip(stores, (1, 2), strict=True)]]
    (refusal,) = filter(None, errors)
    assert isinstance(refusal, OutputError) and Store(path, None).corrections.pages == [errors.index(None) + 1]
    assert sorted(each.name for each in Path().iterdir()) == ["a.pdf", "a.pdf.corrections.json"]


def test_what_another_review_has_saved_is_taken_in_and_cannot_be_undone_here(misread):
    misread(stock_plan())
    review, other = opened(report(STOCK)), opened()
    edited(review, "set-caption", text="Mine")
    other.refresh()
    edited(other, "set-header", line=0)
    review.refresh()
    assert not review.store.can_undo
    edited(review, "set-notes", text="Counted twice")
    (table,) = review.whole().tables
    assert (table.caption, table.header_rows, table.notes) == ("Mine", 0, "Counted twice")


def test_an_edit_to_a_document_that_was_replaced_is_refused(misread):
    misread(stock_plan())
    review = opened(report(STOCK))
    review.whole()
    put("new.pdf", review.path.read_bytes()).replace("a.pdf")
    review.edit(HEADER_OFF)
    put("new.pdf", report(STOCK[:4])).replace("a.pdf")
    with pytest.raises(InputError, match="has been replaced"):
        review.edit(Edit(action="delete-table", page=1))


def test_undo_outlasts_many_other_files(misread):
    misread(stock_plan())
    content = report(STOCK)
    files = Files([Item(put(f"{i}.pdf", content), f"{i}.pdf", Options()) for i in range(FILES_KEPT_OPEN + 2)])
    files[0].edit(HEADER_OFF)
    for file in range(1, len(files.items)):
        files[file]
    assert files[0].whole().tables[0].header_rows == 0
    files[0].undo()
    assert files[0].whole().tables[0].header_rows == 1 and not list(Path().glob("*.json"))


def test_going_on_without_a_namesakes_corrections_leaves_them_to_their_own_document(misread):
    misread(stock_plan())
    opened(report(STOCK, None), "2023/a.pdf", corrections_folder=Path("fixes")).edit(HEADER_OFF)
    review = opened(report(STOCK), "2024/a.pdf", corrections_folder=Path("fixes"))
    assert review.store.outdated
    review.store.save(review.store.corrections)
    assert not review.store.outdated and "not applied" not in str(
        tabx.extract("2024/a.pdf", corrections="fixes").notices
    )
    assert tabx.extract("2023/a.pdf", corrections="fixes").tables[0].header_rows == 0


def test_no_notice_of_the_page_asks_for_a_flag(tabx_command):
    with pymupdf.open(stream=report(None)) as pdf:
        pdf[0].insert_text((72, 500), "Table 1. Sales by region")
        review = opened(pdf.tobytes())
    assert "--area" in review.whole().notices[0]
    (notice,) = page_view(review, 1)["notices"]
    assert notice.endswith("drag a box around it.") and "--area" not in notice
