"""Labelled real pages as scans, faxes, photos and screenshots, in all four turns: to measure on, and to calibrate."""

import json
import pickle
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, islice, pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
import pymupdf
from PIL import Image, ImageChops, ImageDraw

from tabx.page import POINTS_PER_INCH, Page, Word, as_boxes, hull, word_boxes
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.pixels.images.view import Mapping, Points, View
from training.labels import Known, label_of
from training.pixels.camera import choose_lens, photograph
from training.pixels.degrade import aged, scanned, soiled, worn
from training.pixels.paint import paint
from training.pixels.real import stored_pages
from training.real.truth import Json, read_truth

KINDS = {"scan": 35, "screenshot": 35, "fax": 15, "photo": 15}
TURNS = {0: 40, 90: 20, 180: 20, 270: 20}
DPI = {"scan": (150, 200, 200, 300), "fax": (200,), "photo": (170, 200, 240)}
SCREEN_EM_PX = (9, 20)
SUFFIXES = {"scan": ".jpg", "screenshot": ".png", "fax": ".tif", "photo": ".jpg"}
TYPED_SHARE, LEADERS_SHARE, BANDS_SHARE = 0.15, 0.15, 0.25
TINTS = ((221, 235, 247), (226, 239, 218), (255, 242, 204), (217, 217, 217), (189, 215, 238), (248, 203, 173))
PRINTED = ("business", "filings", "latex", "wikipedia", "workbooks")
TABLE_WORDS = (12, 300)
"""Of a page. Many short tables show more faults than a few long ones."""
_TYPABLE = re.compile("[ -~\xa0-\xff–—‘’“”]+")
_OTHER_SCRIPT = re.compile("[\u0370-\u0fff\uac00-\ud7af]{3}")
_BAND_EM = np.array([-0.4, -0.15, 0.4, 0.15])


class Picture(NamedTuple):
    name: str
    """Its source, kind, turn and dress, as in `007-filings-fax-180-typed-leaders.tif`."""
    image: Image.Image
    to_page: Mapping
    words: list[Word]
    """Of the tables that it shows, in the page's coordinates."""
    tables: list[Json]
    text: bytes
    """A PDF that shows the same as text, without tags."""

    def save(self, folder: Path) -> Path:
        path = folder / self.name
        self.image.save(path, quality=80, compress_level=1)
        return path

    def save_labelled(self, folder: Path) -> None:
        """The PDF goes into `folder/text`."""
        (text := folder / "text" / self.name).parent.mkdir(parents=True, exist_ok=True)
        text.with_suffix(".pdf").write_bytes(self.text)
        for path in (self.save(folder), text):
            path.with_suffix(".truth.json").write_text(json.dumps({"tables": self.tables}), "utf-8")


def pictures(folder: Path, count: int) -> Iterator[Picture]:
    """From each source in turn, and from each of its pages before any comes again. Every run gives the same."""
    pages = defaultdict(list)
    for pdf, packed in stored_pages(folder):
        pages[pdf.parent.name].append((pdf, packed))
    sources = [_usable(Random(0).sample(own, len(own))) for own in pages.values()]
    turns = zip(range(count * len(sources)), cycle(sources), strict=False)  # a source may have no such page
    chosen = ((number, page) for number, source in turns if (page := next(source, None)))
    legible = ((number, pdf, page) for number, (pdf, page) in chosen if not _needs_a_language(page))
    return (_picture(Random(number), number, pdf, page) for number, pdf, page in islice(legible, count))


def _needs_a_language(page: Page) -> bool:
    """Whether its tables are in a script that OCR reads only with --lang."""
    return sum(bool(_OTHER_SCRIPT.search(word.text)) for word in page.words if label_of([word]).span) > 2


def _usable(pages: list[tuple[Path, bytes]]) -> Iterator[tuple[Path, Page]]:
    """Upright pages whose tables are all labelled, and lie on them whole; over and over."""

    def is_usable(pdf: Path, page: Page) -> bool:
        labels = [label_of([word]) for word in page.words]
        if not TABLE_WORDS[0] <= sum(label.role == Role.CELL for label in labels) <= TABLE_WORDS[1]:
            return False
        if pdf.parent.name in PRINTED and any(word.color >> 8 & 255 > 160 for word in page.words):
            return False  # light type is printed in its label's dark colour, and would not show on its fill
        with pymupdf.open(pdf) as document:
            is_upright = abs(document[page.number - 1].rect.width - page.width) < 1
        is_known = all(label.known != Known.NOTHING for label in labels)
        return is_upright and is_known and len(_tables(pdf, page)) == len({each.table for each in labels if each.span})

    loaded = ((pdf, pickle.loads(packed)) for pdf, packed in pages)
    return cycle((pdf, page) for pdf, page in loaded if is_usable(pdf, page))


def _tables(pdf: Path, page: Page) -> list[Json]:
    own = (table for table in read_truth(pdf)["tables"] if table["page"] == page.number)
    return [table for table in own if all(cell.get("page", page.number) == page.number for cell in table["cells"])]


def _picture(rng: Random, number: int, pdf: Path, page: Page) -> Picture:
    (kind,), (turn,) = rng.choices(list(KINDS), list(KINDS.values())), rng.choices(list(TURNS), list(TURNS.values()))
    words, tables = [word for word in page.words if label_of([word]).span], _tables(pdf, page)
    box = whole = np.array([0, 0, page.width, page.height])
    if kind == "screenshot":
        chosen = rng.randrange(len(tables))
        own = sorted({label_of([word]).table for word in words})[chosen]
        words, tables = [word for word in words if label_of([word]).table == own], [tables[chosen]]
        em = float(np.median([word.size for word in words]))
        box = (hull(word_boxes(words)) + em * np.array([-1, -0.6, 1, 0.6])).clip(0, np.tile(whole[2:], 2))
        scale = rng.uniform(*SCREEN_EM_PX) / em
    else:
        scale = rng.choice(DPI[kind]) / POINTS_PER_INCH
    with pymupdf.open(pdf) as document, pymupdf.open() as single:
        single.insert_pdf(document, from_page=page.number - 1, to_page=page.number - 1)
        image = single[0].get_pixmap(matrix=pymupdf.Matrix(scale, scale)).pil_image()
        if kind == "screenshot":
            shown = pymupdf.Rect(*box) * single[0].derotation_matrix + tuple(single[0].cropbox_position) * 2
            single[0].set_cropbox(shown & single[0].cropbox)
        text = single.tobytes(garbage=1, deflate=True)
    image, dress = _dressed(rng, image, page, words, scale)
    corners = (box * scale).astype(int)
    image, to_flat = _taken(rng, image.crop(corners.tolist()), kind)
    back = View.of(image).turned(turn).to_source

    def to_page(points: Points) -> Points:
        return (to_flat(back(points)) + corners[:2]) / scale

    name = "-".join([f"{number:03}", pdf.parent.name, kind, str(turn), *dress]) + SUFFIXES[kind]
    labels = [{"page": 1, "cells": table["cells"]} for table in tables]
    return Picture(name, image.rotate(turn, expand=True), to_page, words, labels, text)


def _dressed(rng: Random, image: Image.Image, page: Page, words: list[Word], scale: float) -> tuple[Image.Image, list]:
    """Typed again on a typewriter, with leaders after the rows' labels, or with every other row tinted."""
    rows, dress = _rows(words), []
    if rng.random() < TYPED_SHARE and all(_TYPABLE.fullmatch(word.text) for word in words):
        image = paint(rng, replace(page, fills=as_boxes(), graphics=as_boxes()), scale, "co").convert("RGB")
        dress.append("typed")
    if rng.random() < LEADERS_SHARE * (1 + 2 * len(dress)):
        draw, pitch = ImageDraw.Draw(image), rng.uniform(0.3, 0.9)
        for label, following in ((a, b) for row in rows for a, b in pairwise(row) if _column(a) == 0 < _column(b)):
            for x in np.arange(label.x1 + label.size / 2, following.x0 - label.size, pitch * label.size):
                draw.circle((x * scale, (label.y0 + 0.74 * label.size) * scale), 0.055 * label.size * scale, "black")
        dress.append("leaders")
    if rng.random() < BANDS_SHARE:
        tints, tint = Image.new("RGB", image.size, "white"), rng.choice(TINTS)
        for row in rows[::2]:
            table = [word for word in words if label_of([word]).table == label_of(row).table]
            (x0, _, x1, _), (_, y0, _, y1) = hull(word_boxes(table)), hull(word_boxes(row))
            tints.paste(tint, ((np.array([x0, y0, x1, y1]) + row[0].size * _BAND_EM) * scale).astype(int).tolist())
        image = ImageChops.multiply(image, tints)
        dress.append("bands")
    return image, dress


def _column(word: Word) -> int:
    return span.col if (span := label_of([word]).span) else 0


def _rows(words: list[Word]) -> list[list[Word]]:
    rows = defaultdict(list)
    for word in sorted(words, key=lambda word: (_column(word), round(word.y0), word.x0)):
        if (label := label_of([word])).span and label.span.rowspan == 1:
            rows[label.table, label.span.row].append(word)
    return [rows[key] for key in sorted(rows)]


def _taken(rng: Random, flat: Image.Image, kind: str) -> tuple[Image.Image, Mapping]:
    """The picture, and the way from its pixels back to the flat page's."""
    if kind == "screenshot":
        return flat, lambda points: points
    gray = flat.convert("L")
    if kind == "photo":
        lens, size = choose_lens(rng, *gray.size, strength=0.7), (round(gray.width * 1.1), round(gray.height * 1.1))
        photo = worn(rng, photograph(gray, lens, size, 1, rng.randint(40, 150)), blur_px=0.8, shadow_share=1)

        def to_flat(points: Points) -> Points:
            return np.stack(lens(*np.moveaxis(points - np.divide(size, 2), -1, 0)), -1) + np.divide(gray.size, 2)

        return photo, to_flat
    degrees = rng.uniform(-2, 2)
    skewed = soiled(rng, gray.rotate(degrees, Image.Resampling.BILINEAR, expand=True, fillcolor=255))
    image = aged(rng, skewed, 1.5).convert("1") if kind == "fax" else scanned(rng, skewed)
    return image, View.of(gray).turned(degrees).to_source
