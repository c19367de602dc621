"""An open PDF."""

from pathlib import Path

import numpy as np
import pymupdf
from numpy.typing import NDArray

from tabx.document import Box
from tabx.errors import InputError, PasswordError
from tabx.options import Limits
from tabx.page import ASCENT, Page, Word, as_boxes


class Pdf:
    def __init__(self, document: pymupdf.Document, name: str) -> None:
        self._document, self.name, self.page_count = document, name, len(document)

    def __enter__(self) -> "Pdf":
        return self

    def __exit__(self, *_: object) -> None:
        self._document.close()

    def read(self, number: int) -> Page:
        page = self._document[number - 1]
        if page.rotation:
            page.remove_rotation()
        words, rules, fills = [], [], []
        for block in page.get_text("rawdict", flags=64)["blocks"]:
            for span in (span for line in block["lines"] for span in line["spans"]):
                size, y, at = span["size"], span["origin"][1], 0
                for text in "".join(char["c"] for char in span["chars"]).split(" "):
                    if text:
                        x0, x1 = span["chars"][at]["bbox"][0], span["chars"][at + len(text) - 1]["bbox"][2]
                        top, flags = y - ASCENT * size, span["flags"]
                        style = bool(flags & 16), bool(flags & 2), 0, span["color"]
                        words.append(Word(text, x0, top, x1, top + size, size, *style))
                    at += len(text) + 1
        graphics = [image["bbox"] for image in page.get_image_info()]
        for path in page.get_cdrawings():
            x0, y0, x1, y1 = path["rect"]
            if y1 - y0 < 3 < x1 - x0:
                rules.append((x0, y0, x1, y0))
            elif x1 - x0 < 3 < y1 - y0:
                rules.append((x0, y0, x0, y1))
            elif path["items"][0][0] != "re":
                graphics.append(path["rect"])
            elif "s" in path["type"]:
                rules += [(x0, y0, x1, y0), (x0, y1, x1, y1), (x0, y0, x0, y1), (x1, y0, x1, y1)]
            elif path.get("fill") != (1, 1, 1):
                fills.append(path["rect"])
        return Page(number, *page.rect[2:], words, as_boxes(rules), as_boxes(fills), as_boxes(graphics[:300]))

    def render(self, number: int, dpi: int, clip: Box | None = None, gray: bool = False) -> NDArray[np.uint8]:
        pixmap = self._document[number - 1].get_pixmap(dpi=dpi, clip=clip, colorspace="gray" if gray else "rgb")
        return np.frombuffer(pixmap.samples, np.uint8).reshape(pixmap.h, pixmap.w, *(() if gray else (3,)))

    def picture(self, number: int, dpi: int) -> bytes:
        return self._document[number - 1].get_pixmap(dpi=dpi).tobytes("png")

    def tagged_tables(self, number: int) -> list[list[list[Box]]]:
        return []


def open_pdf(source: Path | bytes, name: str, password: str | None = None, limits: Limits = Limits()) -> Pdf:  # noqa: B008
    pymupdf.TOOLS.mupdf_display_errors(False)
    try:
        document = pymupdf.open(stream=source if isinstance(source, bytes) else source.read_bytes(), filetype="pdf")
    except (OSError, RuntimeError) as error:
        raise InputError(name, "cannot be read as a PDF", "Check the file") from error
    if document.needs_pass and not document.authenticate(password or ""):
        raise PasswordError(name, "is locked", "Give its password with --password")
    return Pdf(document, name)
