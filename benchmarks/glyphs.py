"""python -m benchmarks.glyphs FOLDER...: every glyph that the reader renames by its shape, and whether one was right.

Where a document has labelled tables, a word of theirs is spoilt if renaming leaves a page fewer than its tables have.
Labels do not cover prose, so each renamed glyph is also drawn on a sheet, with its old and its new name.
"""

import json
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated
from unicodedata import normalize
from unittest.mock import patch

import numpy as np
import pymupdf
import typer

from tabx.errors import InputError
from tabx.pipeline.read import Pdf, open_pdf
from tabx.pipeline.read.fonts.font import PICTURE_PX_PER_EM, Picture
from tabx.pipeline.read.marks import Marks
from tabx.pipeline.read.text.glyphs import Glyphs
from tabx.pipeline.read.text.misnamed import rename_misnamed

RENAMING = "tabx.pipeline.read.pdf.rename_misnamed"
TILE_PT = (150, 70)
TILES_ACROSS = 8


@dataclass(slots=True)
class Change:
    """One glyph of one font."""

    document: str
    old: str
    new: str
    picture: Picture | None
    uses: int = 0


class Watcher:
    """Stands in for the step that renames, and notes what it does."""

    def __init__(self) -> None:
        self.document = ""
        self.glyphs = self.renamed = 0
        self.changes: dict[tuple[str, str, str, tuple[float, ...]], Change] = {}

    def __call__(self, glyphs: Glyphs, marks: Marks) -> None:
        before = glyphs.code.copy()
        rename_misnamed(glyphs, marks)
        self.glyphs += len(glyphs)
        for index in np.flatnonzero(before != glyphs.code).tolist():
            font, glyph = marks.fonts[marks.runs["font"][glyphs.run[index]]], int(glyphs.gid[index])
            names = self.document, glyphs.clusters.get(before[index]) or chr(before[index]), glyphs.text(index)
            self.changes.setdefault((*names, font.ink(glyph)), Change(*names, font.picture(glyph))).uses += 1
            self.renamed += 1


def main(
    folders: Annotated[list[Path], typer.Argument(exists=True, file_okay=False, help="Searched for PDFs.")],
    sheet: Annotated[Path, typer.Option(help="The picture of the renamed glyphs.")] = Path("out/renamed.png"),
) -> None:
    watcher, pages, mended, spoilt = Watcher(), 0, 0, 0
    for path in sorted(path for folder in folders for path in folder.rglob("*.pdf")):
        watcher.document = path.stem
        with open_pdf(path, path.name) as pdf:
            pages += pdf.page_count
            for number in range(1, pdf.page_count + 1):
                before, after = words_before_and_after(pdf, number, watcher)
                lost, gained, labelled = before - after, after - before, labelled_words(path, number)
                mended += sum(gained[word] for word in gained if word in labelled)
                for word in (word for word in lost if after[word] < labelled[word]):
                    spoilt += lost[word]
                    print(f"{path.name}, page {number}: the labels have {word}, which is read {lost[word]} times less")
    print(f"{pages:,} pages, {watcher.glyphs:,} glyphs: {watcher.renamed:,} renamed, of {len(watcher.changes)} shapes")
    print(f"words of the labels: {mended} mended, {spoilt} spoilt")
    if watcher.changes:
        draw_sheet(list(watcher.changes.values()), sheet)
        print(f"check the shapes on {sheet}")
    raise typer.Exit(bool(spoilt))


def labelled_words(document: Path, number: int) -> Counter[str]:
    truth = document.with_suffix(".truth.json")
    tables = json.loads(truth.read_text("utf-8"))["tables"] if truth.exists() else []
    cells = (cell for table in tables if table["page"] in (number, None) for cell in table["cells"])
    return Counter(word for cell in cells for word in normalize("NFKC", cell["text"]).split())


def words_before_and_after(pdf: Pdf, number: int, watcher: Watcher) -> tuple[Counter[str], Counter[str]]:
    renamed = watcher.renamed
    with patch(RENAMING, watcher):
        after = words_of(pdf, number)
    with patch(RENAMING):
        before = words_of(pdf, number) if watcher.renamed > renamed else after
    return before, after


def words_of(pdf: Pdf, number: int) -> Counter[str]:
    try:
        return Counter(normalize("NFKC", word.text) for word in pdf.read(number).words)
    except InputError:
        return Counter()


def draw_sheet(changes: list[Change], path: Path) -> None:
    width, height = TILE_PT
    page = pymupdf.open().new_page(width=TILES_ACROSS * width, height=-(-len(changes) // TILES_ACROSS) * height)
    writer = pymupdf.TextWriter(page.rect)
    for index, change in enumerate(changes):
        x, y = index % TILES_ACROSS * width + 5, index // TILES_ACROSS * height + 42
        if change.picture:
            pixels, (left, bottom, right, top) = change.picture
            image = pymupdf.Pixmap(pymupdf.csGRAY, *pixels.shape[::-1], (255 - pixels).tobytes(), False)
            box = pymupdf.Rect(0, -top, right - left, -bottom) * (PICTURE_PX_PER_EM * 0.8) + pymupdf.Rect(x, y, x, y)
            page.insert_image(box, pixmap=image)
        writer.append((x + 55, y), f"[{change.old}] [{change.new}]", fontsize=18)
        writer.append((x, y + 20), f"{change.document[:22]}, {change.uses} times", fontsize=9)
    writer.write_text(page)
    path.parent.mkdir(parents=True, exist_ok=True)
    page.get_pixmap(dpi=100).save(path)


if __name__ == "__main__":
    typer.run(main)
