"""A table's phrases -> its row and column separators."""

from dataclasses import dataclass, replace

import numpy as np

from tabx.pipeline.features.gaps import Gaps, find_gaps, splitter_inputs
from tabx.pipeline.features.mirror import mirrored, runs_leftward
from tabx.pipeline.features.slots import Grid, make_grid
from tabx.pipeline.features.tokens import Floats, Inputs
from tabx.pipeline.layout.drawn import X, Y
from tabx.pipeline.layout.phrases import Layout
from tabx.pipeline.networks import run_network, sigmoid

LEAST_POOLED = 0.03


@dataclass(slots=True)
class Split:
    gaps: tuple[Gaps, Gaps]
    chances: tuple[Floats, Floats]
    """Along x and along y: the chance that each gap is a separator."""
    encoded: Inputs
    """The phrases as the splitter saw them, for the decoder to attend to."""
    mirror: Layout | None = None
    """What the splitter saw, if the table runs from the right."""

    def grid(self, layout: Layout) -> Grid:
        return make_grid(layout, *(gaps.middles[p > 0.5] for gaps, p in zip(self.gaps, self.chances, strict=True)))

    def doubts(self, axis: int) -> Floats:
        return np.minimum(self.chances[axis], 1 - self.chances[axis])


def split(layout: Layout) -> Split:
    if not runs_leftward(layout):
        return _split(layout)
    seen, across = _split(mirror := mirrored(layout)), find_gaps(layout, X)
    across = replace(across, opens=-seen.gaps[X].closes[::-1], closes=-seen.gaps[X].opens[::-1])
    down = replace(find_gaps(layout, Y), opens=seen.gaps[Y].opens, closes=seen.gaps[Y].closes)
    return Split((across, down), (seen.chances[X][::-1], seen.chances[Y]), seen.encoded, mirror)


def _split(layout: Layout) -> Split:
    across, down = find_gaps(layout, X), find_gaps(layout, Y)
    inputs = splitter_inputs(layout, across, down)
    outputs = run_network("splitter", inputs)
    chances = pooled(sigmoid(outputs["x_cuts"][1:])), sigmoid(outputs["y_cuts"][1:])
    return Split((across, down), chances, {"memory": outputs["memory"], "boxes": inputs["boxes"]})


def pooled(chances: Floats) -> Floats:
    """Words that run across two columns offer several gaps for one separator, which then share its chance."""
    unsure = np.flatnonzero((chances > LEAST_POOLED) & (chances <= 0.5))
    for run in np.split(unsure, np.flatnonzero(np.diff(unsure) > 1) + 1):
        if (total := chances[run].sum()) > 0.5:
            best = run[chances[run].argmax()]
            chances[run], chances[best] = 0, min(total, 1 - LEAST_POOLED)
    return chances
