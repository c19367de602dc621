"""What the recogniser says of a line, frame by frame, and the texts that this may spell (CTC decoding)."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

FRAME_PX = 8
"""The recogniser names a character, or none, for every so many pixels of the line."""
LEAST_KEPT, LEAST_OFFERED = 1e-4, 1e-3
"""Chances of a symbol in a frame: to be remembered, and to make another reading."""
MOST_OFFERED, MOST_PAIRED = 8, 4
UNSEEN = 1e-5
SAME = str.maketrans("−–—－（），．％：＜＞０１", "----(),.%:<>01")
"""Symbols that mean the same."""
ALIKE = SAME | str.maketrans("Oo○。〇Οο°lI|一", "00000000111-")
"""With what only looks the same. To waver between these is no doubt about a number."""


class Character(NamedTuple):
    text: str
    x: float
    confidence: float


Text = list[Character]


class Frames(NamedTuple):
    symbols: list[str]
    """The first is none."""
    chances: NDArray
    """Shape (frames, symbols)."""
    xs: NDArray
    """The middle of each frame."""

    @classmethod
    def of(cls, chances: NDArray, alphabet: Sequence[str]) -> "Frames":
        """With only those of the alphabet's thousands of symbols that have a chance."""
        kept = [0, *(np.flatnonzero(chances[:, 1:].max(0) > LEAST_KEPT) + 1).tolist()]
        return cls([alphabet[i] for i in kept], chances[:, kept], (np.arange(len(chances)) + 0.5) * FRAME_PX)

    def best(self) -> Text:
        return self._spelled(self.chances.argmax(1))

    def others(self) -> Iterator[Text]:
        """The texts in which one or two frames, or one character's frames, are something else that they may be."""
        path, rest = self.chances.argmax(1), self.chances.copy()
        rest[np.arange(len(path)), path] = 0
        runs, frames = np.cumsum(np.diff(path, prepend=-1) != 0), np.arange(len(path))
        rest[:, [symbol == " " for symbol in self.symbols]] *= (path > 0)[:, None]
        places = [divmod(place, len(self.symbols)) for place in np.argsort(-rest, axis=None)[:MOST_OFFERED].tolist()]
        places = [place for place in places if rest[place] > LEAST_OFFERED]
        paths = []
        for frame, symbol in places:
            paths.append(np.where(frames == frame, symbol, path))
            if path[frame] and (runs == runs[frame]).sum() > 1:
                paths.append(np.where(runs == runs[frame], symbol, path))
        for (a, first), (b, second) in combinations(places[:MOST_PAIRED], 2):
            paths.append(np.where(frames == a, first, np.where(frames == b, second, path)))
        known = {self._letters(path)}
        for other in paths:
            if (letters := self._letters(other)) not in known:
                known.add(letters)
                yield self._spelled(other)

    def _letters(self, path: NDArray) -> str:
        return plain("".join([self.symbols[symbol] for symbol, _ in groupby(path.tolist())]))

    def log_chances(self, texts: Sequence[str]) -> NDArray:
        """Of each text as `plain` gives it, over all the ways in which the frames may spell it."""
        letters = ["", *sorted({char for text in texts for char in text})]
        folded = np.array(list(map(plain, self.symbols)), object)[:, None] == np.array(letters, object)
        states = np.zeros((len(texts), 2 * max(map(len, texts)) + 1), int)  # none, a character, none, ...
        for row, text in zip(states, texts, strict=True):
            row[1 : 2 * len(text) : 2] = [letters.index(char) for char in text]
        may_skip = states[:, 2:] != states[:, :-2]
        reached = np.zeros(states.shape)
        reached[:, 0] = 1
        for frame in (self.chances @ folded + UNSEEN)[:, states]:
            before, reached = reached, reached.copy()
            reached[:, 1:] += before[:, :-1]
            reached[:, 2:] += before[:, :-2] * may_skip
            reached *= frame
        ends = [
            row[max(0, 2 * len(text) - 1) : 2 * len(text) + 1].sum() for row, text in zip(reached, texts, strict=True)
        ]
        return np.log(np.maximum(ends, 1e-300))

    def _spelled(self, path: NDArray) -> Text:
        """A character is no surer than the absence of another, such as a faint point or minus, on either side of it."""
        picks, xs = path.tolist(), self.xs.tolist()
        starts = [i for i, symbol in enumerate(picks) if not i or symbol != picks[i - 1]]
        runs = [(start, end) for start, end in zip(starts, [*starts[1:], len(picks)], strict=True) if picks[start]]
        kinds = _kinds(tuple(self.symbols))
        spelled = [kinds[picks[start]] for start, _ in runs]
        shares = {kind: (self.chances @ (kinds == kind)).tolist() for kind in {0, *spelled}}
        text = []
        for i, (start, end) in enumerate(runs):
            before, after = runs[i - 1][1] if i else 0, runs[i + 1][0] if i + 1 < len(runs) else len(picks)
            harmless = (shares[kind][before:after] for kind in {0, *spelled[max(0, i - 1) : i + 2]})
            nothing_lost, own = min(map(sum, zip(*harmless, strict=True))), max(shares[spelled[i]][start:end])
            text.append(Character(self.symbols[picks[start]], (xs[start] + xs[end - 1]) / 2, min(own, nothing_lost, 1)))
        return text


@lru_cache(maxsize=8)
def _kinds(symbols: tuple[str, ...]) -> NDArray[np.intp]:
    """A number for each, which those that look alike share; 0 for none and for a space."""
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(symbol.strip().translate(ALIKE), len(numbers)) for symbol in symbols])


def plain(text: str | Text) -> str:
    """Without spaces, and with one symbol for all that mean the same."""
    return (text if isinstance(text, str) else "".join([c.text for c in text])).replace(" ", "").translate(SAME)


def clarity(text: Text) -> float:
    return sum(c.confidence for c in text) / max(len(text), 1)
