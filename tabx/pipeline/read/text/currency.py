"""Currency signs that stand apart at the left of a column, as in accounts, joined to their numbers."""

import re

import numpy as np

from tabx.page import Word
from tabx.pipeline.layout.text import CURRENCY_SIGNS
from tabx.pipeline.read.neighbours import Floats, Ints, cluster

FARTHEST_EM = 16.0
"""From a sign to its number."""
SUFFIX_GAP_EM = 0.45
"""A sign this close behind a number that has none is that number's, as in "100 €"."""
COLUMN_GAP_EM = 0.8

_SIGNS = frozenset(
    f"{minus}{country}{sign}"
    for sign in CURRENCY_SIGNS
    for country in (("", "US", "A", "AU", "C", "CA", "HK", "NZ", "R", "S", "NT") if sign == "$" else ("",))
    for minus in ("", "-", "−", "(")
)
_AMOUNT = re.compile(r"[-+−–(]?[.,]?\d.*|[-−–—]{1,2}|\(")


def attach_currency_signs(words: list[Word], walls: Floats) -> list[Word]:
    """Each such sign moves up to its number, so that the gap between them cannot be taken for one between columns."""
    signs = [index for index, word in enumerate(words) if word.text in _SIGNS]
    if not signs:
        return words
    x0, y, x1 = np.array([(word.x0, (word.y0 + word.y1) / 2, word.x1) for word in words]).T
    line = cluster(y, float(np.median([words[sign].size for sign in signs])) / 5)
    order = np.lexsort((x0, line))
    place = order.argsort()
    pairs: dict[int, int] = {}
    signed: set[int] = set()
    for sign in sorted(signs, key=place.__getitem__):
        before, after = (_neighbour(order, line, int(place[sign]), step) for step in (-1, 1))
        em = words[sign].size
        if after is None or not _AMOUNT.fullmatch(words[after].text) or x0[after] - x1[sign] > FARTHEST_EM * em:
            continue
        if before is not None and x0[sign] - x1[before] <= SUFFIX_GAP_EM * em and before not in signed:
            text = words[before].text
            if text[-1].isdigit() or text[-1] == ")":
                if text.lstrip("-−(")[:1] not in CURRENCY_SIGNS:
                    continue
            elif x0[after] - x1[sign] > COLUMN_GAP_EM * em:
                continue  # The end of a label, as in "Sales in $".
        between = (walls[:, 0] > x0[sign]) & (walls[:, 0] < x0[after]) & (walls[:, 1] < y[sign])
        if not (between & (walls[:, 3] > y[sign])).any():
            pairs[sign] = after
            signed.add(after)
    for sign in _in_own_column(pairs, words, x0, y, x1):
        del pairs[sign]
    for sign, amount in pairs.items():
        words[amount].text = words[sign].text + words[amount].text
        words[amount].x0 = max(words[sign].x0, words[amount].x0 - float(x1[sign] - x0[sign]))
    return [word for index, word in enumerate(words) if index not in pairs]


def _neighbour(order: Ints, line: Ints, place: int, step: int) -> int | None:
    inside = 0 <= place + step < len(order) and line[order[place + step]] == line[order[place]]
    return int(order[place + step]) if inside else None


def _in_own_column(pairs: dict[int, int], words: list[Word], x0: Floats, y: Floats, x1: Floats) -> list[int]:
    """The signs in a column of units: one that has a head or other entries, apart from those over the numbers."""
    apart = np.array([sign for sign in pairs if x0[pairs[sign]] - x1[sign] > COLUMN_GAP_EM * words[sign].size], np.intp)
    if not len(apart):
        return []
    found = []
    stacks = cluster(x0[apart], 1.0)
    for stack in (apart[stacks == label] for label in np.unique(stacks)):
        sign = int(stack[y[stack].argmin()])
        amount, em = pairs[sign], words[sign].size
        above = np.flatnonzero((y < y[sign] - em / 2) & (y > y[sign] - 3 * em) & (x1 > x0[sign]) & (x0 < x1[amount]))
        if len(above):
            above = above[y[above] > y[above].max() - em / 2]
            above = above[x0[above].argsort()]
            own_head = x0[above[0]] < x1[sign] and words[above[0]].text not in _SIGNS
            if own_head and (x0[above[1:]] - x1[above[:-1]] > COLUMN_GAP_EM * em).any():
                found += stack.tolist()
    return found
