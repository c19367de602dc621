"""Scans and photos of small tables, made from the tests' own PDFs."""

import io

import numpy as np
import pymupdf
from PIL import Image

from tests.reports import STOCK, report

DPI = 150
PX_PER_PT = DPI / 72


def page_image(content=STOCK) -> Image.Image:
    """`content` is a PDF, or a page as `report` takes it."""
    with pymupdf.open(stream=content if isinstance(content, bytes) else report(content)) as pdf:
        pixmap = pdf[0].get_pixmap(dpi=DPI, colorspace="gray")
        return Image.frombytes("L", (pixmap.width, pixmap.height), pixmap.samples)


def scanned(image: Image.Image, degrees: float = 0) -> Image.Image:
    """Turned anticlockwise, on grey paper with grain."""
    turned = image.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    grain = np.random.default_rng(0).normal(0, 4, turned.size[::-1])
    return Image.fromarray((20 + 0.85 * np.asarray(turned) + grain).clip(0, 255).astype(np.uint8))


def encoded(image: Image.Image, format: str = "PNG", **settings) -> bytes:
    image.save(buffer := io.BytesIO(), format, **settings)
    return buffer.getvalue()


def as_pdf(image: Image.Image, layer: bytes | None = None, spell=str) -> bytes:
    """One scanned page. The words of the PDF `layer` are laid over it unseen, each as `spell` has it."""
    with pymupdf.open() as pdf:
        page = pdf.new_page(width=image.width / PX_PER_PT, height=image.height / PX_PER_PT)
        page.insert_image(page.rect, stream=encoded(image, "JPEG", quality=85))
        if layer:
            with pymupdf.open(stream=layer) as original:
                for x0, _, _, y1, text, *_ in original[0].get_text("words"):
                    page.insert_text((x0, y1 - 3), spell(text), fontsize=10, render_mode=3)
        return pdf.tobytes()


def texts(table):
    return [[cell.text for cell in row] for row in table.grid()]
