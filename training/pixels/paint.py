"""A page of word boxes, rules, fills and graphics -> grey pixels, with no PDF in between."""

from functools import cache, lru_cache
from io import BytesIO
from itertools import pairwise
from random import Random

import numpy as np
import pymupdf
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from tabx.page import ASCENT, Page, Word
from tabx.pipeline.detect.roles import Role
from training.labels import label_of

FACES = {"ti": ("tiro", "tibo", "tiit"), "he": ("helv", "hebo", "heit"), "co": ("cour", "cobo", "coit")}
"""Regular, bold and italic, all built into PyMuPDF."""
FIRST_WIDE = 0x2E80
GLYPH_EMS_PX = (12, 24, 48)
DARK_FILL = 120


def paint(rng: Random, page: Page, scale: float, family: str | None = None) -> Image.Image:
    """At `scale` pixels a point. Each word is stretched to its box, so any family will do."""
    image = Image.new("L", (max(1, round(page.width * scale)), max(1, round(page.height * scale))), 255)
    draw, family = ImageDraw.Draw(image), family or rng.choices(list(FACES), [4, 4, 2])[0]
    for box in (page.graphics * scale).tolist():
        _graphic(rng, image, draw, box)
    shades = [rng.randint(195, 242), rng.choice([rng.randint(170, 240)] * 2 + [rng.randint(20, 110)])]
    for i, (x0, y0, x1, y1) in enumerate((page.fills * scale).tolist()):
        draw.rectangle((x0, y0, max(x0, x1), max(y0, y1)), shades[i == 0 or rng.random() < 0.05])
    ground = image.copy()
    thickness, shade = max(1, round(rng.uniform(0.3, 1.2) * scale)), rng.choice([0, 0, 0, rng.randint(0, 190)])
    for box in (page.rules * scale).tolist():
        draw.line(box, shade, thickness)
    for word in page.words:
        x0, y0, x1, y1 = (round(value * scale) for value in (word.x0, word.y0, word.x1, word.y1))
        if x0 < x1 and y0 < y1 and 0 <= x0 < image.width and 0 <= y0 < image.height - 1:
            em = next((px for px in GLYPH_EMS_PX if px >= word.size * scale), GLYPH_EMS_PX[-1])
            shape = _word_shape(word.text, FACES[family][1 if word.bold else 2 * word.italic], em)
            shape = shape.rotate(-word.turn, expand=True) if word.turn else shape
            on_dark = ground.getpixel((x0, y0 + 1)) < DARK_FILL  # type: ignore[operator]
            draw.bitmap((x0, y0), shape.resize((x1 - x0, y1 - y0), Image.Resampling.BILINEAR), 255 * on_dark)
    if rng.random() < 0.12:
        _leaders(rng, draw, page.words, scale)
    return image


def _leaders(rng: Random, draw: ImageDraw.ImageDraw, words: list[Word], scale: float) -> None:
    """Dots from a row's label to its first figure."""
    pitch = rng.uniform(0.3, 0.9)
    for word, following in pairwise(words):
        span = label_of([word]).span
        if span and span.col == 0 and label_of([following]).role == Role.CELL and abs(word.y0 - following.y0) < 1:
            y, radius = (word.y0 + 0.75 * word.size) * scale, 0.05 * word.size * scale
            for x in np.arange(word.x1 + word.size / 2, following.x0 - word.size, pitch * word.size) * scale:
                draw.rectangle((x - radius, y - radius, x + radius, y + radius), 0)


def _graphic(rng: Random, image: Image.Image, draw: ImageDraw.ImageDraw, box: list[float]) -> None:
    x0, y0, x1, y1 = map(round, box)
    if x1 - x0 < 2 or y1 - y0 < 2 or max(x1 - x0, y1 - y0) > max(image.size):
        return
    kind = rng.choice(["curve", "curve", "photo", "round"])
    if kind == "curve":
        heights = np.cumsum([rng.gauss(0, 1) for _ in range(rng.randint(3, 40))])
        ys = y0 + (heights - heights.min()) / np.ptp(heights) * (y1 - y0)
        draw.line(list(zip(np.linspace(x0, x1, len(ys)), ys, strict=True)), rng.randint(0, 120), rng.randint(1, 3))
    elif kind == "photo":
        side = rng.randint(3, 40)
        blotches = Image.frombytes("L", (side, side), rng.randbytes(side * side))
        image.paste(blotches.resize((x1 - x0, y1 - y0), Image.Resampling.BILINEAR), (x0, y0))
    else:
        draw.ellipse((x0, y0, x1, y1), rng.choice([None, rng.randint(100, 230)]), 0)


@lru_cache(maxsize=1 << 16)
def _word_shape(text: str, face: str, em_px: int) -> Image.Image:
    return Image.fromarray(np.hstack([_glyph(char, face, em_px) for char in text.replace("^", "") or " "]))


@cache
def _glyph(char: str, face: str, em_px: int) -> NDArray[np.uint8]:
    font = _font("cjk" if ord(char) >= FIRST_WIDE else face, em_px)
    image = Image.new("L", (max(1, round(font.getlength(char))), em_px))
    ImageDraw.Draw(image).text((0, ASCENT * em_px), char, 255, font, anchor="ls")
    return np.asarray(image)


@cache
def _font(face: str, em_px: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(BytesIO(pymupdf.Font(face).buffer), em_px, layout_engine=ImageFont.Layout.BASIC)
