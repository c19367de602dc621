"""Make scan.pdf: the first page of report.pdf as an office scanner would give it, skewed, grainy and with no text.

python examples/make_scan.py
"""

import io
from pathlib import Path

import numpy as np
import pymupdf
from PIL import Image, ImageFilter

DPI = 200
SKEW_DEGREES = 1.2
JPEG_QUALITY = 45


def main() -> None:
    folder = Path(__file__).parent
    with pymupdf.open(folder / "report.pdf") as report, pymupdf.open() as scan:
        drawn = report[0].get_pixmap(dpi=DPI, colorspace="gray")
        image = Image.frombytes("L", (drawn.width, drawn.height), drawn.samples)
        image = image.rotate(SKEW_DEGREES, Image.Resampling.BICUBIC, fillcolor=255).filter(ImageFilter.BoxBlur(0.4))
        pixels = 25 + 0.85 * np.asarray(image) + np.random.default_rng(0).normal(0, 3, image.size[::-1])
        Image.fromarray(pixels.clip(0, 255).astype(np.uint8)).save(jpeg := io.BytesIO(), "JPEG", quality=JPEG_QUALITY)
        page = scan.new_page(width=report[0].rect.width, height=report[0].rect.height)
        page.insert_image(page.rect, stream=jpeg.getvalue())
        scan.save(folder / "scan.pdf", deflate=True)


if __name__ == "__main__":
    main()
