"""Bundles of business documents, printed and read back."""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

from openpyxl import Workbook

from training.real.business.documents import invent_document
from training.real.business.html import HtmlWriter
from training.real.business.sheets import write_sheet
from training.real.printed import Palette, label_printed
from training.real.workbooks import print_with_libreoffice
from training.synth.corpus import Corpus

DOCUMENTS_A_BUNDLE = 25
NUMBERS_A_DOCUMENT = 20
"""For its tables, and for the blocks that may be tables."""
SHEETS_ONE_IN = 6


def print_documents(
    tab: Any, corpus: Corpus, seed: int, set_aside: bool, pdf: Path, count: int = DOCUMENTS_A_BUNDLE
) -> None:
    """By Chromium in the tab, or for one seed in six by LibreOffice. `set_aside` chooses among layouts and fonts."""
    rng, palette = Random(f"{seed} {set_aside}"), Palette()
    documents = {NUMBERS_A_DOCUMENT * (i + 1): invent_document(rng, corpus, set_aside) for i in range(count)}
    if seed % SHEETS_ONE_IN == SHEETS_ONE_IN - 1:
        book = Workbook()
        book.remove(book.worksheets[0])
        for number, document in documents.items():
            write_sheet(rng, document, book.create_sheet(), palette, number)
        with TemporaryDirectory() as work:
            book.save(path := Path(work, f"{pdf.stem}.xlsx"))
            print_with_libreoffice([path], pdf.parent)
    else:
        pages = (HtmlWriter(rng, document, palette, number).html() for number, document in documents.items())
        tab.set_content(f"<!doctype html><body>{''.join(pages)}")
        margin = dict.fromkeys(("top", "bottom", "left", "right"), f"{rng.uniform(10, 22):.0f}mm")
        tab.pdf(path=pdf, format=rng.choice(["A4", "Letter"]), margin=margin, print_background=True)
    label_printed(pdf, palette, exact=True, spans_show=False)
