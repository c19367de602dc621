"""Snippets -> what each says. A doubtful figure is read again at another scale, and its ink and column help to choose.

Only texts that the recogniser itself offers are chosen from, so no digit or point is ever made up.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tabx.page import Boxes, as_boxes
from tabx.pipeline.networks import softmax
from tabx.pipeline.pixels.ocr.engine import Ocr
from tabx.pipeline.pixels.ocr.figures import is_malformed, is_misfit, shape_of
from tabx.pipeline.pixels.ocr.frames import Frames, Text, clarity, plain
from tabx.pipeline.pixels.ocr.glyphs import is_dash, metrics
from tabx.pipeline.pixels.ocr.snippets import Framing, Snippet

SMALL_EM_PX = 14
"""In the picture as it came."""
USUAL, ROOMY, LARGE, WIDE = (
    Framing(1.45, 0.15, 1),
    Framing(1.45, 0.4, 1),
    Framing(1.2, 0.4, 1.1),
    Framing(1.45, 0.4, 1.35),
)
SURE, LEGIBLE = 0.97, 0.85
"""Below these a text is read again: for the least sure character of a figure, and for the mean of any other."""
LONGEST_FIGURE, LONGEST_STRAY = 28, 3
"""In characters: a text with a digit, and one with none that may be a misread figure."""
NEIGHBOURS = 12
COLUMN_WEIGHT, MISFIT_COST, MALFORMED_COST, FINE_MARK_GAIN = 1.0, 2.0, 3.5, 1.6
"""In log-odds, beside the mean of the recogniser's own. It loses fine marks far more often than it invents them."""
FINE_MARKS = ".,/%"
ODD = 2.0
TABLE_VOTES, SPARE_VOTES = 2, 0.15
"""The whole table's shapes count as so many cells of the column, and any shape at all as so many."""

_DIGIT = re.compile(r"\d")


@dataclass(slots=True)
class Reading:
    texts: list[Text]
    """The likeliest first. Their characters stand at their places in the snippet's ink."""
    chances: list[float] = field(default_factory=lambda: [1.0])
    oddness: float = 0.0
    """How many times commoner than its own the commonest shape around it is, as a logarithm."""
    is_disputed: bool = False
    """Whether it read otherwise at some scale."""


class _Figure(NamedTuple):
    """What a figure's ink and its column say of the texts that it may be."""

    blobs: Boxes
    baseline: float
    size: float
    votes: dict[str, float]

    def oddness(self, text: str) -> float:
        own = self.votes.get(shape_of(text), 0) + SPARE_VOTES
        return math.log((max(self.votes.values(), default=0) + SPARE_VOTES) / own)

    def flaws(self, text: str) -> float:
        misfit = self.size > 0 and is_misfit(text, self.blobs, self.baseline, self.size)
        return MISFIT_COST * misfit + MALFORMED_COST * is_malformed(text)


def look(snippets: Sequence[Snippet], ocr: Ocr, framing: Framing) -> list[Frames]:
    read = zip(snippets, ocr.read([snippet.strip(framing) for snippet in snippets]), strict=True)
    return [frames._replace(xs=snippet.ink_x(frames.xs, framing)) for snippet, frames in read]


def readings(snippets: Sequence[Snippet], ocr: Ocr, em_px: float) -> list[Reading]:
    is_small = em_px < SMALL_EM_PX
    looks = [[frames] for frames in look(snippets, ocr, ROOMY if is_small else USUAL)]
    texts = [[frames.best()] for (frames,) in looks]
    said = [plain(text) for (text,) in texts]

    def again(chosen: list[int], framing: Framing) -> None:
        for i, frames in zip(chosen, look([snippets[i] for i in chosen], ocr, framing), strict=True):
            looks[i].append(frames)
            texts[i].append(frames.best())

    figures = _figures(snippets, said)
    doubtful = [
        i
        for i, figure in figures.items()
        if min(c.confidence for c in texts[i][0]) < SURE
        or figure.flaws(said[i])
        or (is_small and figure.oddness(said[i]) > ODD)
    ]
    again(doubtful, LARGE)
    # Narrow type has more letters than the recogniser has frames, unless it is stretched.
    narrow = [i for i, (text, *_) in enumerate(texts) if _is_long(said[i]) and clarity(text) < LEGIBLE]
    again(narrow + [i for i in doubtful if plain(texts[i][1]) != said[i]], WIDE)
    return [
        _weighed(figures[i], looks[i], own) if i in figures else Reading([max(own, key=clarity)])
        for i, own in enumerate(texts)
    ]


def _is_long(said: str) -> bool:
    return len(said) > (LONGEST_FIGURE if _DIGIT.search(said) else LONGEST_STRAY)


def _figures(snippets: Sequence[Snippet], said: list[str]) -> dict[int, _Figure]:
    """The short texts that have a digit, or stand among figures. A dash is known by its shape."""
    shapes = ["" if is_malformed(text) else shape_of(text) for text in said]
    boxes = as_boxes([snippet.box for snippet in snippets])
    everywhere = Counter(shape for shape in shapes if _DIGIT.search(shape))
    figures = {}
    for i, (snippet, text) in enumerate(zip(snippets, said, strict=True)):
        if not text or _is_long(text) or is_dash(snippet):
            continue
        column = np.flatnonzero((boxes[:, 0] < boxes[i, 2]) & (boxes[:, 2] > boxes[i, 0]))
        nearest = column[np.argsort(np.abs(boxes[column, 1] - boxes[i, 1]), kind="stable")[: NEIGHBOURS + 1]]
        votes = _votes([shapes[k] for k in nearest.tolist() if k != i and shapes[k]], everywhere - Counter([shapes[i]]))
        if _DIGIT.search(text + max(votes, key=votes.__getitem__, default="")):
            figures[i] = _Figure(snippet.blobs, *metrics(snippet, "0"), votes)
    return figures


def _votes(column: list[str], table: Counter[str]) -> dict[str, float]:
    total = table.total()
    votes = {shape: TABLE_VOTES * count / total for shape, count in table.items()}
    for shape in column:
        votes[shape] = votes.get(shape, 0) + 1
    return votes


def _weighed(figure: _Figure, looks: list[Frames], bests: list[Text]) -> Reading:
    offered: dict[str, Text] = {}
    for each in [*bests, *(other for frames in looks for other in frames.others())]:
        offered.setdefault(plain(each), each)
    names = [name for name in offered if name]
    if len(names) == 1:
        return Reading(bests[:1], oddness=figure.oddness(names[0]))
    scores = np.mean([frames.log_chances(names) for frames in looks], 0)
    scores += [FINE_MARK_GAIN * sum(map(name.count, FINE_MARKS)) for name in names]
    chances = softmax(scores - [COLUMN_WEIGHT * figure.oddness(name) + figure.flaws(name) for name in names])
    order = np.argsort(-chances, kind="stable").tolist()
    chosen = names[order[0]]
    is_disputed = any(plain(each) != chosen for each in bests)
    return Reading([offered[names[i]] for i in order], chances[order].tolist(), figure.oddness(chosen), is_disputed)
