"""Labels a page from a table's text alone, by aligning it with the page's words."""

from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import pymupdf
from rapidfuzz import fuzz
from rapidfuzz.distance import Indel

from tabx.page import as_boxes, centres_inside, hull, word_boxes
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.layout.orient import turn_boxes
from tabx.pipeline.layout.text import letters_of
from training.labels import Label, LabelledWord, Span

LEAST_SIMILARITY = 80
LEAST_ALIGNED_SHARE = 0.97
"""Of a table's letters and digits, for its cells to be trusted as well as its outline."""

_letters = cache(letters_of)


def in_drawing_order(words: list[LabelledWord], raw: pymupdf.Page) -> list[LabelledWord]:
    """Publishers draw a table cell by cell, so this order follows the markup."""
    drawn = as_boxes([word[:4] for word in raw.get_text("words")])
    x0, y0, x1, y1 = turn_boxes(drawn, -raw.rotation, raw.cropbox.width, raw.cropbox.height).T.copy()
    x, y = np.array([((w.x0 + w.x1) / 2, (w.y0 + w.y1) / 2) for w in words], np.float32).T[:, :, None]
    beyond = np.maximum(np.maximum(x0 - x, x - x1), np.maximum(y0 - y, y - y1))
    return [words[i] for i in np.argsort(beyond.argmin(1), kind="stable")]


def _find(words: list[LabelledWord], wanted: str) -> list[LabelledWord]:
    """The unclaimed run of words that best matches the letters."""
    free = [word for word in words if word.label.role == Role.OTHER]
    owners = [i for i, word in enumerate(free) for _ in _letters(word.text)]
    found = fuzz.partial_ratio_alignment(wanted, "".join(_letters(word.text) for word in free))
    if not wanted or not owners or found is None or found.score < LEAST_SIMILARITY:
        return []
    text = "".join(_letters(word.text) for word in free)
    start = max(0, found.dest_start - len(wanted) // 20)
    blocks = Indel.opcodes(wanted, text[start : found.dest_end + len(wanted) // 20]).as_matching_blocks()
    solid = [block for block in blocks if block.size >= min(4, len(wanted))]
    return free[owners[start + solid[0].b] : owners[start + solid[-1].b + solid[-1].size - 1] + 1] if solid else []


def _claim(words: list[LabelledWord], run: list[LabelledWord], label: Label) -> list[LabelledWord]:
    """Label all that is still unclaimed within the run's outline."""
    outline = hull(word_boxes(run))
    inside = centres_inside(word_boxes(words), outline)
    claimed = [word for word, is_in in zip(words, inside, strict=True) if is_in and word.label.role == Role.OTHER]
    for word in claimed:
        word.label = label
    return claimed


def align_table(words: list[LabelledWord], table: dict[str, Any], number: int) -> bool:
    cells = [(cell, _letters(cell["text"])) for cell in table["cells"]]
    wanted = "".join(letters for _, letters in cells)
    run = _find(words, wanted)
    claimed = _claim(words, run, Label(Role.CELL, number)) if run else []
    text = "".join(_letters(word.text) for word in claimed)
    if not 0.93 < len(text) / max(1, len(wanted)) < 1.05:
        return False
    cell_at = [cell for cell, letters in cells for _ in letters]
    matched = {
        b.b + k: cell_at[b.a + k] for b in Indel.opcodes(wanted, text).as_matching_blocks() for k in range(b.size)
    }
    if len(matched) >= LEAST_ALIGNED_SHARE * len(text):
        _label_cells(claimed, matched, table.get("header_rows") or 0)
    return True


def align_caption_and_notes(words: list[LabelledWord], table: dict[str, Any], number: int) -> bool:
    """Whether the table names both, or their absence, and they were found."""
    caption = _letters(table.get("caption") or "")
    # Publishers' markup keeps a table's number apart from its caption.
    opening = _find(words, f"table0{caption}")[:1] if caption and not caption.startswith("tab") else []
    if opening and _letters(opening[0].text).startswith("tab"):
        caption = f"table0{caption}"
    for role, letters in ((Role.CAPTION, caption), (Role.NOTE, _letters(table.get("notes") or ""))):
        if run := _find(words, letters):
            _claim(words, run, Label(role, number))
        elif letters:
            return False
    return "caption" in table and "notes" in table


def _label_cells(words: list[LabelledWord], cell_at: dict[int, dict[str, Any]], header_rows: int) -> None:
    """A word of signs alone takes the cell of a word beside it; if there is none, it keeps no cell."""
    position = 0
    for word in words:
        length = len(_letters(word.text))
        if length and (cell := cell_at.get(position + length // 2)):
            span = Span(cell["row"], cell["col"], cell["rowspan"], cell["colspan"])
            word.label = word.label._replace(span=span, header=cell["row"] < header_rows if header_rows else None)
        position += length
    pairs = list(pairwise(words))
    for a, b in pairs + pairs[::-1]:
        if abs(a.y0 - b.y0) < a.size / 2 and 0 <= b.x0 - a.x1 < a.size / 2:
            a.label = b.label if a.label.span is None else a.label
            b.label = a.label if b.label.span is None else b.label
