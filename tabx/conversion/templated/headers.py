"""Finds a wanted table's header among a page's lines, and with it the edges of its columns."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import lru_cache
from itertools import islice, pairwise

import numpy as np

from tabx.conversion.corrected.filling import around
from tabx.conversion.templated.lines import Line, Run, text_of
from tabx.document import Box
from tabx.page import Word
from tabx.pipeline.layout.text import RIGHT_TO_LEFT
from tabx.templates.model import WILDCARD, Wanted

NEXT_WORD_EM, NEXT_LINE_EM = 1.5, 8.0
BAND_EM = 3.0
"""The headers of one table lie no further than this above or below each other."""
TALLEST_EM = 10
MOST_SPELLINGS = 20
LEVEL_WEIGHT = 2
"""A point too high or too low counts as so many to the side."""
MARGIN_EM = 1.0
SAMPLED_LINES = 40
LETTERS_A_SLIP, FEWEST_LETTERS_FOR_A_SLIP = 6, 4
"""OCR may misread one of so many letters."""


@dataclass(slots=True)
class Header:
    wanted: Wanted
    columns: list[Run]
    groups: list[Run]
    """The words of each one's header."""
    edges: list[float]
    box: Box


@dataclass(slots=True)
class Text:
    lines: list[Line]
    is_ocr: bool

    def occurrences(self, pattern: str, lines: Sequence[int] | None = None) -> Iterator[Run]:
        """Words that spell the pattern, on one line or wrapped, whatever their case, spaces and punctuation."""
        parts, step = parts_of(pattern), -1 if RIGHT_TO_LEFT.search(pattern) else 1
        letters = sum(len(part) for part in parts if part != WILDCARD)
        slips = max(1, letters // LETTERS_A_SLIP) if self.is_ocr and letters >= FEWEST_LETTERS_FOR_A_SLIP else 0
        for row in range(len(self.lines)) if lines is None else lines:
            for i, word in enumerate(self.lines[row].words):
                if (own := essence(word.text)) and parts and (slips or parts[0] == WILDCARD or parts[0][0] == own[0]):
                    yield from islice(self._spell(parts, [], row, i, step, slips), MOST_SPELLINGS)

    def _spell(self, parts: tuple[str, ...], so_far: Run, row: int, i: int, step: int, slips: int) -> Iterator[Run]:
        word = self.lines[row].words[i]
        for rest, cost in _after(parts, essence(word.text), slips):
            words = [*so_far, word]
            if not rest:
                yield words
            for place in self._followers(words, row, i, step) if rest else ():
                yield from self._spell(rest, words, *place, step, slips - cost)

    def _followers(self, words: Run, row: int, i: int, step: int) -> Iterator[tuple[int, int]]:
        """The next word on the line, and those that could begin the next line that has text under the words."""
        line, last = self.lines[row].words, words[-1]
        if 0 <= i + step < len(line):
            beside = line[i + step]
            if max(beside.x0 - last.x1, last.x0 - beside.x1) < NEXT_WORD_EM * last.size:
                yield row, i + step
        left, _, right, _ = around(words)
        for lower in range(row + 1, len(self.lines)):
            line = self.lines[lower].words
            if self.lines[lower].top - last.y1 > NEXT_LINE_EM * last.size:
                return
            under = {id(w) for run in self.lines[lower].runs if run[0].x0 < right and run[-1].x1 > left for w in run}
            for j in range(len(line))[::step]:
                if id(line[j]) in under and (line[j].x0 < right if step > 0 else line[j].x1 > left):
                    yield lower, j
            if any(word.x0 < right and word.x1 > left and essence(word.text) for word in line):
                return


@lru_cache(maxsize=1 << 14)
def essence(text: str) -> str:
    folded = unicodedata.normalize("NFKC", text).casefold()
    return "".join(char for char in folded if char in "%#" or unicodedata.category(char)[0] in "LMNS")


@lru_cache(maxsize=1 << 10)
def parts_of(pattern: str) -> tuple[str, ...]:
    """The wildcards, and the essence of what stands between them."""
    joined = "".join(f" {WILDCARD} " if word == WILDCARD else essence(word) for word in pattern.split())
    return tuple(joined.split())


def _after(parts: tuple[str, ...], word: str, slips: int) -> Iterator[tuple[tuple[str, ...], int]]:
    """What is left of the pattern if the word comes next, and how many letters were misread for that."""
    first, rest = parts[0], parts[1:]
    if first == WILDCARD:
        yield rest if word else parts, 0
    elif first.startswith(word):
        yield (first[len(word) :], *rest) if first != word else rest, 0
    elif slips and sum(letter not in first for letter in word) <= slips:
        for length in sorted({len(word), len(word) + 1, len(word) - 1} & set(range(1, len(first) + 1)), reverse=True):
            same = sum(block.size for block in SequenceMatcher(None, word, first[:length]).get_matching_blocks())
            if (cost := max(length, len(word)) - same) <= slips:
                yield (first[length:], *rest) if first[length:] else rest, cost


def find_headers(text: Text, wanted: Wanted) -> Iterator[Header]:
    """From the top. Every word of the header must be one that the template names."""
    named = [col for col, column in enumerate(wanted.columns) if column.is_named and parts_of(column.header)]
    for first in text.occurrences(wanted.columns[named[0]].header) if named else ():
        columns: list[Run] = [[] for _ in wanted.columns]
        columns[named[0]] = first
        for before, col in pairwise(named):
            column, last = wanted.columns[col], wanted.columns[before]
            x0, _, x1, _ = around(columns[before])
            shift = (x0 + x1 - sum(last.header_at)) / 2
            expected = (
                [place + shift for place in column.header_at] if last.header_at and column.header_at else [x1] * 2
            )
            columns[col] = _nearest(text, column.header, columns, (x1 - first[0].size / 2, np.inf), expected)
            if not columns[col]:
                break
        else:
            if header := _completed(text, wanted, columns):
                yield header


def _nearest(text: Text, pattern: str, known: Sequence[Run], sides: Sequence[float], expected: Sequence[float]) -> Run:
    """The occurrence between the sides that is most nearly level with the known ones, and ends where expected."""
    words = [word for run in known for word in run]
    (_, top, _, bottom), em, used = around(words), words[0].size, set(map(id, words))
    rows = [i for i, line in enumerate(text.lines) if top - TALLEST_EM * em < line.top < bottom + BAND_EM * em]
    rated = []
    for run in text.occurrences(pattern, rows):
        x0, y0, x1, y1 = around(run)
        if (
            max(y0 - bottom, top - y1) < BAND_EM * em
            and sides[0] < (x0 + x1) / 2 < sides[1]
            and used.isdisjoint(map(id, run))
        ):
            sticks_out = max(0, top - y0) + max(0, y1 - bottom)
            rated.append((abs(x0 - expected[0]) + abs(x1 - expected[1]) + LEVEL_WEIGHT * sticks_out, run))
    return min(rated, key=lambda each: each[0])[1] if rated else []


def _completed(text: Text, wanted: Wanted, columns: list[Run]) -> Header | None:
    edges = _told_edges(wanted, columns) if wanted.columns[0].edges else _seen_edges(text, columns)
    for col, column in enumerate(wanted.columns):
        if not columns[col] and parts_of(column.header):
            sides = edges[col : col + 2]
            expected = np.interp(column.header_at, column.edges, sides).tolist() or _middle(sides)
            columns[col] = _nearest(text, column.header, columns, sides, expected)
            if not columns[col]:
                return None
    groups: list[Run] = [[] for _ in wanted.groups]
    for i, group in sorted(enumerate(wanted.groups), key=lambda each: each[1].last - each[1].first):
        sides = [edges[group.first], edges[group.last + 1]]
        groups[i] = _nearest(text, group.header, [*columns, *groups], sides, _middle(sides))
        if not groups[i]:
            return None
    words = [word for run in (*columns, *groups) for word in run]
    box, used = around(words), set(map(id, words))
    for word in (word for line in text.lines if line.bottom > box[1] and line.top < box[3] for word in line.words):
        is_level = box[1] < (word.y0 + word.y1) / 2 < box[3]
        is_within = word.x1 > edges[0] and word.x0 < edges[-1]
        if is_level and id(word) not in used and _counts(word, text) and (is_within or not wanted.beside_text):
            return None
    return Header(wanted, columns, groups, edges, box) if all(a < b for a, b in pairwise(edges)) else None


def _middle(sides: Sequence[float]) -> list[float]:
    return [sum(sides) / 2] * 2


def _counts(word: Word, text: Text) -> bool:
    """OCR takes specks and the ends of rules for single letters."""
    return len(essence(word.text)) > text.is_ocr


def _told_edges(wanted: Wanted, columns: list[Run]) -> list[float]:
    """Each edge keeps its distance from the nearest end of a header's text."""
    pairs = [(column.header_at, around(run)[::2]) for column, run in zip(wanted.columns, columns, strict=True) if run]
    told, found = np.array([(own, seen) for own, seen in pairs if own]).reshape(-1, 2, 2).transpose(1, 0, 2)
    edges = np.array([*(column.edges[0] for column in wanted.columns), wanted.columns[-1].edges[1]])
    if not len(told):
        first = next(col for col, run in enumerate(columns) if run)
        return (edges - edges[first] + pairs[0][1][0] - columns[first][0].size / 2).tolist()
    scale = float(np.median(np.diff(found) / np.diff(told)))
    nearest = np.abs(edges[:, None] - told.ravel()).argmin(1)
    return (found.ravel()[nearest] + (edges - told.ravel()[nearest]) * scale).tolist()


def _seen_edges(text: Text, columns: list[Run]) -> list[float]:
    """For a template without places: between two headers, the last gap that the fewest texts below run across."""
    boxes, em = [around(run) for run in columns], columns[0][0].size
    below = [line for line in text.lines if line.top > boxes[0][1] and len(line.runs) > 1][:SAMPLED_LINES]
    runs = np.array([(run[0].x0, run[-1].x1) for line in below for run in line.runs]).reshape(-1, 2)
    edges = [min(boxes[0][0], runs[runs[:, 1] > boxes[0][0], 0].min(initial=np.inf)) - MARGIN_EM * em]
    for before, after in pairwise(boxes):
        places = np.linspace(after[0], before[2], 2 + max(1, round((after[0] - before[2]) / em * 4)))[1:-1]
        crossing = ((runs[:, :1] < places) & (places < runs[:, 1:])).sum(0)
        edges.append(float(places[crossing.argmin()]))
    return [*edges, max(boxes[-1][2], runs[:, 1].max(initial=0)) + MARGIN_EM * em]


def likeness(line: Line, wanted: Wanted) -> float:
    """The share of the wanted headers whose first word the line has."""
    words = {essence(word.text) for word in line.words}
    firsts = [essence(column.header.split()[0]) for column in wanted.columns if column.is_named]
    return sum(first in words for first in firsts if first) / len(firsts)


def spelt_out(line: Line) -> str:
    return " | ".join(map(text_of, line.runs))


def is_spelt_by(pattern: str, text: str) -> bool:
    texts = [word for word in text.split() if essence(word)][:: -1 if RIGHT_TO_LEFT.search(pattern) else 1]
    words = [Word(word, i, 0, i + 1, 1, 1) for i, word in enumerate(texts)]
    if not (words and parts_of(pattern)):
        return not (words or parts_of(pattern))
    return any(len(run) == len(words) for run in Text([Line(words)], False).occurrences(pattern))
