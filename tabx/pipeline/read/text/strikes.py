"""Words with a line through them. Such a line is no rule."""

import numpy as np

from tabx.page import Word, word_boxes
from tabx.pipeline.read.marks import boxes_of
from tabx.pipeline.read.neighbours import Floats, Mask, overlapping
from tabx.pipeline.read.text.visibility import Scene

BAND_EM = (0.3, 0.65)
"""From the top of a word's box: where a line runs through its small letters."""
LEAST_STRUCK = 0.8, 1.5
"""A line strikes this share of a word, or this many ems of it."""
OVERSHOOT_EM, STRUCK_SHARE = 8.0, 1 / 3
"""A line is meant for its words if it is this little longer than they reach, or they reach over this much of it."""


def strike_words(words: list[Word], rules: Floats, scene: Scene) -> Mask:
    """Marks the words, and gives the rules that strike them."""
    strikes = np.zeros(len(rules), bool)
    if not len(rules) or not words:
        return strikes
    boxes, turns = word_boxes(words), np.array([word.turn for word in words])
    for turn in np.unique(turns).tolist():
        axes = [1, 0, 3, 2] if turn % 180 else [0, 1, 2, 3]
        own, lines = np.flatnonzero(turns == turn), np.flatnonzero(rules[:, axes[1]] == rules[:, axes[3]])
        (x0, y0, x1, y1), (left, y, right, _) = boxes[own][:, axes].T, rules[lines][:, axes].T
        em, band = y1 - y0, BAND_EM if turn in (0, 270) else (1 - BAND_EM[1], 1 - BAND_EM[0])
        bands = np.stack((x0, y0 + band[0] * em, x1, y0 + band[1] * em), axis=1)
        line, word = overlapping(rules[lines][:, axes], bands)
        covered = np.minimum(right[line], x1[word]) - np.maximum(left[line], x0[word])
        enough = covered >= np.minimum(LEAST_STRUCK[0] * (x1 - x0), LEAST_STRUCK[1] * em)[word]
        for number in np.unique(line[enough]).tolist():
            hit = word[enough & (line == number)]
            hit = hit[_show(bands[hit][:, axes], y[number], axes[1], scene)]
            if not any(character.isalnum() for index in own[hit] for character in words[index].text):
                continue
            reach, length = x1[hit].max() - x0[hit].min(), right[number] - left[number]
            if reach >= min(STRUCK_SHARE * length, length - OVERSHOOT_EM * em[hit].max()):
                strikes[lines[number]] = True
                for index in own[hit].tolist():
                    words[index].struck = True
    return strikes


def _show(bands: Floats, place: float, axis: int, scene: Scene) -> Mask:
    """Whether a line at that place shows in each band. The ground of a merged cell may be painted over a rule."""
    thin = np.flatnonzero(~scene.broad)
    middles = (bands[:, :2] + bands[:, 2:]) / 2
    middles[:, axis] = place
    band, shape = overlapping(bands, boxes_of(scene.marks.shapes[thin]))
    return np.bincount(band[thin[shape] > scene.ground_at(*middles.T)[band]], minlength=len(bands)) > 0
