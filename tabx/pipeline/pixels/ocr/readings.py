"""Snippets -> what each says. A doubtful figure is read again at another scale, and its ink and column help to choose.

Only texts that the recogniser itself offers are chosen from, so no digit or point is ever made up.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from tabx.page import as_boxes
from tabx.pipeline.networks import softmax
from tabx.pipeline.pixels.ocr.engine import Ocr
from tabx.pipeline.pixels.ocr.figures import is_malformed, is_misfit, shape_of
from tabx.pipeline.pixels.ocr.frames import Frames, Text, clarity, plain
from tabx.pipeline.pixels.ocr.glyphs import metrics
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


def first_look(snippet: Snippet, ocr: Ocr, em_px: float) -> Frames:
    return _look(snippet, ocr, ROOMY if em_px < SMALL_EM_PX else USUAL)


def _look(snippet: Snippet, ocr: Ocr, framing: Framing) -> Frames:
    frames = ocr.read(snippet.strip(framing))
    return frames._replace(xs=snippet.ink_x(frames.xs, framing))


def readings(snippets: Sequence[Snippet], looks: Sequence[Frames], ocr: Ocr, em_px: float) -> list[Reading]:
    texts = [frames.best() for frames in looks]
    shapes = ["" if is_malformed(said := plain(text)) else shape_of(said) for text in texts]
    boxes = as_boxes([snippet.box for snippet in snippets])
    everywhere = Counter(shape for shape in shapes if _DIGIT.search(shape))
    found = []
    for i, (snippet, text) in enumerate(zip(snippets, texts, strict=True)):
        said = plain(text)
        if len(said) > (LONGEST_FIGURE if _DIGIT.search(said) else LONGEST_STRAY):
            found.append(Reading([_plainer(snippet, text, ocr)]))
            continue
        column = np.flatnonzero((boxes[:, 0] < boxes[i, 2]) & (boxes[:, 2] > boxes[i, 0]))
        nearest = column[np.argsort(np.abs(boxes[column, 1] - boxes[i, 1]), kind="stable")[: NEIGHBOURS + 1]]
        votes = _votes([shapes[k] for k in nearest.tolist() if k != i and shapes[k]], everywhere - Counter([shapes[i]]))
        found.append(_weighed(snippet, looks[i], text, votes, ocr, em_px < SMALL_EM_PX))
    return found


def _plainer(snippet: Snippet, text: Text, ocr: Ocr) -> Text:
    """Narrow type has more letters than the recogniser has frames, unless it is stretched."""
    if clarity(text) >= LEGIBLE:
        return text
    return max(text, _look(snippet, ocr, WIDE).best(), key=clarity)


def _votes(column: list[str], table: Counter[str]) -> dict[str, float]:
    votes = {shape: TABLE_VOTES * count / table.total() for shape, count in table.items()}
    for shape in column:
        votes[shape] = votes.get(shape, 0) + 1
    return votes


def _weighed(snippet: Snippet, first: Frames, text: Text, votes: dict[str, float], ocr: Ocr, is_small: bool) -> Reading:
    said = plain(text)
    if not said or not (_DIGIT.search(said) or _DIGIT.search(max(votes, key=votes.__getitem__, default=""))):
        return Reading([text])
    baseline, size = metrics(snippet, "0")

    def oddness(spelled: str) -> float:
        own = votes.get(shape_of(spelled), 0) + SPARE_VOTES
        return float(np.log((max(votes.values(), default=0) + SPARE_VOTES) / own))

    def flaws(spelled: str) -> float:
        misfit = size > 0 and is_misfit(spelled, snippet.blobs, baseline, size)
        return MISFIT_COST * misfit + MALFORMED_COST * is_malformed(spelled)

    looks = [first]
    if min(c.confidence for c in text) < SURE or flaws(said) or (is_small and oddness(said) > ODD):
        looks.append(_look(snippet, ocr, LARGE))
        if plain(looks[1].best()) != said:
            looks.append(_look(snippet, ocr, WIDE))
    bests = [text, *(frames.best() for frames in looks[1:])]
    offered: dict[str, Text] = {}
    for each in [*bests, *(other for frames in looks for other in frames.others())]:
        offered.setdefault(plain(each), each)
    names = [name for name in offered if name]
    if len(names) == 1:
        return Reading([text], oddness=oddness(said))
    scores = np.mean([frames.log_chances(names) for frames in looks], 0)
    scores += [FINE_MARK_GAIN * sum(map(name.count, FINE_MARKS)) for name in names]
    chances = softmax(scores - [COLUMN_WEIGHT * oddness(name) + flaws(name) for name in names])
    order = np.argsort(-chances, kind="stable").tolist()
    chosen = names[order[0]]
    is_disputed = any(plain(each) != chosen for each in bests)
    return Reading([offered[names[i]] for i in order], chances[order].tolist(), oddness(chosen), is_disputed)
