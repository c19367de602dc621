"""A simulated camera: the page curls, and is seen at an angle."""

from collections.abc import Callable
from random import Random

import numpy as np
import torch
from PIL import Image
from torch.nn.functional import grid_sample, interpolate

Lens = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]
"""x and y in the photo -> x and y on the flat page. Both are measured from the middle, in the same unit."""
MAP_STEP_PX = 8


def choose_lens(rng: Random, width: float, height: float, strength: float) -> Lens:
    """At full strength lines meet the edges at up to about ten degrees."""

    def draw(deviation: float) -> float:
        return strength * float(np.clip(rng.gauss(0, deviation), -2 * deviation, 2 * deviation))

    radius = max(width, height) / 2
    turn, shear, tilt_x, tilt_y = draw(0.025), draw(0.035), draw(0.05), draw(0.06)
    sag, sag_growth, wave, spine, bow = draw(0.03), draw(0.02), draw(0.006), draw(0.03), draw(0.008)
    side, phase = rng.choice([-1, 1]), rng.uniform(0, 2 * np.pi)

    def lens(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        depth = 1 + (tilt_x * x + tilt_y * y) / radius
        u, v = (x + (shear - turn) * y) / depth, (y + turn * x) / depth
        across, down = np.clip(u / (width / 2), -1.4, 1.4), v / radius
        curl = (sag + sag_growth * down) * across**2 + wave * np.sin(3 * across + phase)
        curl += spine * np.exp(3 * (np.minimum(side * across, 1.1) - 1))
        return u + bow * radius * down**2, v + curl * width / 2

    return lens


def photograph(flat: Image.Image, lens: Lens, size: tuple[int, int], zoom: float, ground: int = 255) -> Image.Image:
    """A photo of the given size, with `zoom` of its pixels to one of the flat page's. The lens is in the photo's."""
    xs, ys = (np.linspace(0.5 - side / 2, side / 2 - 0.5, side // MAP_STEP_PX + 2) for side in size)
    u, v = lens(*np.meshgrid(xs, ys))
    coarse = torch.tensor(np.stack([u / flat.width, v / flat.height]) * 2 / zoom, dtype=torch.float32)
    points = interpolate(coarse[None], size[::-1], mode="bilinear", align_corners=True).permute(0, 2, 3, 1)
    pixels = torch.from_numpy(np.asarray(flat, np.float32) - ground)[None, None]
    return Image.fromarray((grid_sample(pixels, points, align_corners=False)[0, 0] + ground).byte().numpy())
