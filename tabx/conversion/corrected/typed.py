"""Typed texts. Each stands in place of some words and goes wherever the first of them goes, whatever the lines do."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from tabx.conversion.corrected.filling import Filled, outline, slots_at
from tabx.conversion.corrected.frames import holds, middles, to_box
from tabx.corrections.model import Place
from tabx.page import Word, centres_inside
from tabx.pipeline.layout.text import join_words


def typed_into(filled: Filled, cell: int, text: str) -> list[Place]:
    """In an empty cell, the text stands at a point."""
    frame, words = filled.frame, _from_the_top(filled, filled.words[cell])
    point = middles(outline(filled.plan, filled.spans[cell]))[0]
    boxes = frame.boxes_around(words) if words else [to_box([*point, *point])]
    return [Place(filled.plan.page, frame.box_to_page(box), "" if i else text) for i, box in enumerate(boxes)]


def typed_by_place(filled: Filled) -> list[Place]:
    """The texts that the plan has by their cells."""
    texts = filled.plan.texts
    starts = enumerate((span.top, span.left) for span in filled.spans) if texts else ()
    return [place for cell, slot in starts if slot in texts for place in typed_into(filled, cell, texts[slot])]


def typed_in(filled: Filled, typed: Sequence[Place]) -> Iterator[tuple[Place, int, Word, list[int]]]:
    """Those that lie in the piece, each with its cell, the word that it makes, and the words that it hides."""
    frame = filled.frame
    cell_of = {word: cell for cell, words in enumerate(filled.words if typed else ()) for word in words}
    for place in typed:
        box = frame.box_from_page(place.box)
        under = np.flatnonzero(centres_inside(frame.boxes, box)).tolist()
        if hidden := _from_the_top(filled, [word for word in under if word in cell_of]):
            yield place, cell_of[hidden[0]], replace(frame.page.words[hidden[0]], text=place.what), hidden
        elif not under and holds(filled.plan.box, box):
            (x, y), half = middles(box)[0], frame.em / 2
            cell = int(filled.owner[slots_at(filled.plan, middles(box))[0]])
            yield place, cell, Word(place.what, x, y - half, x, y + half, frame.em), []


def typed_texts(filled: Filled, typed: Sequence[Place]) -> dict[int, str]:
    """The whole text of each cell in which they change something."""
    added, hidden = defaultdict[int, list[Word]](list), set[int]()
    for _, cell, word, words in reversed(list(typed_in(filled, typed))):
        if hidden.isdisjoint(words):
            added[cell].append(word)
        hidden.update(words)
    texts = {}
    for cell, words in enumerate(filled.words if added else ()):
        if cell in added or not hidden.isdisjoint(words):
            own = [w for w in (*added[cell], *(filled.frame.page.words[i] for i in words if i not in hidden)) if w.text]
            texts[cell] = own[0].text if len(own) == 1 else join_words(own)
    return texts


def _from_the_top(filled: Filled, words: Sequence[int]) -> list[int]:
    """The first is the leftmost of the top line."""
    if not words:
        return []
    x, y = filled.frame.centres[list(words)].T
    return [words[i] for i in np.lexsort((x, y > y.min() + filled.frame.em / 2))]
