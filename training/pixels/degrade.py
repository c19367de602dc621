"""What printers, scanners and cameras do to a page."""

from random import Random

import numpy as np
from PIL import Image, ImageDraw, ImageFilter


def worn(rng: Random, image: Image.Image, blur_px: float, shadow_share: float) -> Image.Image:
    """Heavier or fainter print, blur, uneven light and grain."""
    if rng.random() < 0.5:
        image = image.filter(ImageFilter.BoxBlur(rng.uniform(0.1, blur_px)))
    weight, black, white = 2 ** rng.uniform(-0.7, 1.3), rng.choice([0, rng.uniform(0, 90)]), rng.uniform(215, 255)
    levels = (black + (white - black) * np.linspace(0, 1, 256) ** weight).astype(np.float32)
    pixels = levels[np.asarray(image)]
    if rng.random() < shadow_share:
        pixels *= light(rng, image.size)
    if rng.random() < 0.6:
        grain = np.frombuffer(np.random.default_rng(rng.getrandbits(32)).bytes(pixels.size), np.int8)
        pixels += grain.reshape(pixels.shape) * np.float32(rng.uniform(0, 0.07))
    return Image.fromarray(pixels.clip(0, 255).astype(np.uint8))


def aged(rng: Random, image: Image.Image, stroke_px: float) -> Image.Image:
    """A copy in black and white: print bleeds or breaks, shading turns to dots, and a fax has fewer rows."""
    size, is_fax = image.size, rng.random() < 0.25
    image = image.filter(ImageFilter.BoxBlur(rng.uniform(0.1, 0.5) * stroke_px))
    pixels = np.asarray(image.resize((size[0], round(size[1] * 0.7))) if is_fax else image)
    grain = np.frombuffer(np.random.default_rng(rng.getrandbits(32)).bytes(pixels.size), np.int8).reshape(pixels.shape)
    threshold = rng.uniform(150, 215) + grain * np.float32(rng.uniform(0.05, 0.3))
    return Image.fromarray((pixels > threshold).astype(np.uint8) * 255).resize(size, Image.Resampling.NEAREST)


def scanned(rng: Random, image: Image.Image) -> Image.Image:
    """Blurred, grainy and grey."""
    pixels = np.asarray(image.filter(ImageFilter.GaussianBlur(rng.uniform(0.3, 0.9))), np.float32)
    grain = np.random.default_rng(rng.getrandbits(32)).standard_normal(pixels.shape, np.float32) * rng.uniform(2, 9)
    pixels = rng.uniform(0, 35) + rng.uniform(0.8, 0.9) * pixels + grain
    return Image.fromarray(pixels.clip(0, 255).astype(np.uint8))


def stamped(rng: Random, image: Image.Image) -> Image.Image:
    """A slanted stamp, and a scribble in the margin."""
    side = round(max(image.size) * rng.uniform(0.1, 0.2))
    stamp = Image.new("L", (side, side))
    draw = ImageDraw.Draw(stamp)
    (draw.ellipse if rng.random() < 0.4 else draw.rectangle)((2, 0.22 * side, side - 2, 0.78 * side), None, 255, 1)
    words = f"{rng.choice(['RECEIVED', 'COPY', 'DRAFT', 'FILED'])}\n{rng.randint(1, 28)} {rng.randint(1950, 1999)}"
    draw.text((side / 2, side / 2), words, 255, anchor="mm", align="center", font_size=max(side / 7, 1))
    x, y = (round(rng.uniform(0, extent - side)) for extent in image.size)
    image.paste(rng.randint(0, 140), (x, y), stamp.rotate(rng.uniform(-30, 30), Image.Resampling.BILINEAR))
    steps = np.cumsum([(rng.gauss(1, 3), rng.gauss(0, 3)) for _ in range(rng.randint(8, 50))], 0)
    start = rng.uniform(0, image.width), rng.choice([0.05, 0.93]) * image.height
    ImageDraw.Draw(image).line((steps + start).ravel().tolist(), rng.randint(0, 120))
    return image


def light(rng: Random, size: tuple[int, int]) -> np.ndarray:
    """A lamp to one side, and the soft shadow of a hand or a phone."""
    lamp = Image.fromarray(np.array([[rng.randint(175, 255) for _ in range(3)] for _ in range(3)], np.uint8))
    lamp, shadow = lamp.resize((48, 48), Image.Resampling.BICUBIC), Image.new("L", (48, 48), 255)
    corners = [(rng.uniform(-20, 68), rng.uniform(-20, 68)) for _ in range(4)]
    ImageDraw.Draw(shadow).polygon(corners, rng.randint(160, 240))
    both = (
        np.asarray(lamp, np.float32) * np.asarray(shadow.filter(ImageFilter.GaussianBlur(rng.uniform(1, 4)))) / 255**2
    )
    return np.asarray(Image.fromarray(both).resize(size, Image.Resampling.BILINEAR))


def soiled(rng: Random, image: Image.Image) -> Image.Image:
    """The black edges, punched holes, stamps, streaks and specks of a photocopy."""
    image = stamped(rng, image) if rng.random() < 0.08 else image
    draw, (width, height) = ImageDraw.Draw(image), image.size
    for _ in range(rng.choice([0, 0, 0, 1, 2, 3])):
        a, b, inset = rng.uniform(0, 0.05), rng.uniform(0, 0.05), rng.choice([0, 0, rng.uniform(0, 0.04)])
        edge = np.array([(inset, rng.choice([0, rng.random()])), (inset + a, 0), (inset + b, 1), (inset, 1)])
        edge = (1 - edge if rng.random() < 0.5 else edge)[:, :: rng.choice([1, -1])]
        draw.polygon((edge * image.size).ravel().tolist(), rng.choice([0, 0, rng.randint(0, 160)]))
    for y in (0.15, 0.5, 0.85) if rng.random() < 0.06 else ():
        draw.circle((0.04 * width, y * height), 0.012 * width, 0)
    if rng.random() < 0.08:
        x = rng.uniform(0, width)
        draw.line((x, 0, x + rng.uniform(-4, 4), height), rng.randint(0, 200))
    specks = [(rng.uniform(0, width), rng.uniform(0, height)) for _ in range(rng.choice([0, 0, 20, 200]))]
    draw.point(specks, rng.randint(0, 180))
    return image
