"""A flat picture of a table -> its rules, its fills, and its type alone as dark on white."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from tabx.document import Box
from tabx.page import Boxes, as_boxes
from tabx.pipeline.pixels.ocr.engine import Gray

EM_PX = 24
"""Every table is brought to this font size before it is read, so small text is enlarged."""
THINNEST_FILL_PX = EM_PX - 1
"""Anything thinner is print, even a word that blur has made one blot."""
SHORTEST_RULE_PX = (2 * EM_PX + 1, 5 * EM_PX // 4 + 1)
"""Level and upright: longer than any stroke of type."""
SHORTEST_DOTTED_PX, DOT_GAP_PX = 8 * EM_PX + 1, 7
THICKEST_RULE_PX, THICKEST_DOTTED_PX = 13, 8
CREST_PX = 9
"""A rule is the darkest line within a band this high."""
RULE_BREAK_PX = EM_PX // 2
FAINTEST_RULE = 26
"""Of 255, like all ink here."""
DARK_FILL_SHARE, LIGHT_FILL_SHARE = 0.78, 0.95
"""Of the paper's brightness."""
LEAST_CONTRAST = 0.2
EVEN_SHADE = 14
RECTANGULAR_SHARE = 0.85


@dataclass(slots=True)
class Layers:
    type: Gray
    """Ink: 0 for paper, 255 for print."""
    rules: Boxes
    fills: Boxes


def separate(gray: Gray) -> Layers:
    ground = cv2.morphologyEx(cv2.blur(gray, (3, 3)), cv2.MORPH_CLOSE, _square(THINNEST_FILL_PX))
    paper = _paper(ground)
    ink = cv2.divide(cv2.subtract(ground, gray), np.maximum(ground, 1), scale=255)
    fills = _light_fills(ground, paper) + _lift_dark_fills(gray, paper, ink)
    sample = ink[::2, ::2]
    grain, darkest = np.quantile(sample, 0.6), np.quantile(sample[sample >= 0.4 * np.quantile(sample, 0.998)], 0.97)
    ink = cv2.LUT(
        ink,
        np.clip((np.arange(256) - grain) * 255 / max(darkest - grain, 255 * LEAST_CONTRAST), 0, 255).astype(np.uint8),
    )
    level, level_ink = _rules(ink, SHORTEST_RULE_PX[0])
    upright, upright_ink = _rules(np.ascontiguousarray(ink.T), SHORTEST_RULE_PX[1])
    ink[level_ink | upright_ink.T] = 0
    closed = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, np.ones((1, DOT_GAP_PX), np.uint8))
    dotted, dotted_ink = _rules(closed, SHORTEST_DOTTED_PX, dotted=True)
    ink[dotted_ink] = 0
    dotted = dotted[dotted[:, 2] - dotted[:, 0] > ink.shape[1] / 2]  # the shorter ones are leaders
    return Layers(ink, np.vstack([level, dotted, upright[:, [1, 0, 3, 2]]]), as_boxes(fills))


def _square(side: int) -> Gray:
    return np.ones((side, side), np.uint8)


def _paper(ground: Gray) -> NDArray[np.float32]:
    """How bright the paper would be at each pixel without fills."""
    small = cv2.resize(ground, [side // EM_PX + 1 for side in ground.shape[::-1]], interpolation=cv2.INTER_NEAREST)
    small = np.maximum(cv2.morphologyEx(small, cv2.MORPH_CLOSE, _square(13)), int(0.6 * small.max()))
    return cv2.resize(cv2.blur(small, (3, 3)), ground.shape[::-1]).astype(np.float32)


def _light_fills(ground: Gray, paper: NDArray) -> list[Box]:
    """Shadows are not rectangles, and so are left out."""
    shaded = ((ground < LIGHT_FILL_SHARE * paper) & (ground >= DARK_FILL_SHARE * paper)).astype(np.uint8)
    stats = cv2.connectedComponentsWithStats(cv2.morphologyEx(shaded, cv2.MORPH_OPEN, _square(2 * EM_PX // 3)))[2]
    return [
        (x, y, x + w, y + h)
        for x, y, w, h, area in stats[1:].tolist()
        if w > 2 * EM_PX and area > RECTANGULAR_SHARE * w * h
    ]


def _lift_dark_fills(gray: Gray, paper: NDArray, ink: Gray) -> list[Box]:
    """The dark fills. Where their print is lighter than they are, it is written into `ink` like any other."""
    dark = cv2.morphologyEx((gray < DARK_FILL_SHARE * paper).astype(np.uint8), cv2.MORPH_OPEN, _square(EM_PX // 6 + 1))
    fills: list[Box] = []
    for outline in cv2.findContours(dark, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, width, height = cv2.boundingRect(outline)
        if width < 1.5 * EM_PX or height < 1.05 * EM_PX:
            continue
        part = np.s_[y : y + height, x : x + width]
        inside: Gray = np.zeros((height, width), np.uint8)
        cv2.drawContours(inside, [outline], 0, (1,), cv2.FILLED, offset=(-x, -y))
        if dark[part][inside > 0].mean() < 0.5:  # a heavy frame, with or without a dark header
            inside = dark[part]
        elif inside.sum() < 0.75 * width * height and min(width, height) < 1.6 * EM_PX:  # a word in heavy type
            continue
        for operation in (cv2.MORPH_CLOSE, cv2.MORPH_OPEN):
            inside = cv2.morphologyEx(inside, operation, _square(EM_PX * 3 // 4 + 1))
        core = cv2.erode(inside, _square(5), borderValue=(0,), borderType=cv2.BORDER_CONSTANT) > 0
        if not core.any():
            continue
        lighter = (gray[part] - np.float32(np.median(gray[part][core]))) * core
        if (np.abs(lighter[core]) < EVEN_SHADE).mean() < 0.45:  # a photograph, or blurred type
            continue
        if (lighter > 2 * EVEN_SHADE).sum() > (lighter < -2 * EVEN_SHADE).sum():
            lifted = (np.abs(lighter) * (230 / max(float(lighter.max()), 50))).clip(0, 255).astype(np.uint8)
            np.copyto(ink[part], lifted, where=cv2.dilate(inside, _square(3)) > 0)
        left, top, across, down = cv2.boundingRect(inside)
        if inside.sum() > RECTANGULAR_SHARE * across * down:
            fills.append((x + left, y + top, x + left + across, y + top + down))
    return fills


def _rules(ink: Gray, shortest: int, dotted: bool = False) -> tuple[Boxes, NDArray[np.bool_]]:
    """Level rules and the pixels that they cover. Unlike a run of serifs, a rule has paper on both sides."""
    wobbled = cv2.dilate(ink, np.ones((3, 1), np.uint8))
    long = cv2.morphologyEx(wobbled, cv2.MORPH_OPEN, np.ones((1, shortest), np.uint8), borderValue=(0,))
    crest = cv2.dilate(long, np.ones((CREST_PX, 1), np.uint8))
    lines = ((long > FAINTEST_RULE) & (long > crest // 2)).astype(np.uint8)
    _, labels, stats, centres = cv2.connectedComponentsWithStats(lines)
    along = cv2.blur(ink, (shortest, 1))
    rules, covered = [], np.zeros(ink.shape, np.uint8)
    for label, (x, y, width, height, area) in enumerate(stats.tolist()):
        if not label or area / width > (THICKEST_DOTTED_PX if dotted else THICKEST_RULE_PX):
            continue
        own = labels[y : y + height, x : x + width] == label
        xs, reach = np.arange(x, x + width), round(area / width / 2) + 3
        ys = y + (own.T @ np.arange(height) / np.maximum(own.sum(0), 1)).round().astype(int)
        above, on, below = (along[np.clip(ys + step, 0, len(ink) - 1), xs] for step in (-reach, 0, reach))
        is_short = dotted or width < 6 * shortest
        beside = np.quantile(np.maximum(above, below), 0.5 if is_short else 0.2)
        if beside < (0.3 if is_short else 0.42) * np.median(on):
            rules.append((x, centres[label, 1], x + width, centres[label, 1]))
            covered[y : y + height, x : x + width] |= own
    return _joined(rules), cv2.dilate(covered, _square(3)) > 0


def _joined(pieces: list[Box]) -> Boxes:
    """A scanner breaks thin rules."""
    rules: list[list[float]] = []
    for x0, y, x1, _ in sorted(pieces):
        before = next((rule for rule in rules if abs(rule[1] - y) <= 3 and x0 - rule[2] <= RULE_BREAK_PX), None)
        if before:
            before[2] = max(before[2], x1)
        else:
            rules.append([x0, y, x1, y])
    return as_boxes(rules)
