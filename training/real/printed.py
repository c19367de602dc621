"""Documents printed with a colour for each cell, so that reading them back labels them."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from tabx.page import Word, hull, word_boxes
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.layout.text import join_words
from training.labels import PLAIN, Known, Label
from training.real.claims import add_claims, claim, empty_truth, narrowed
from training.real.truth import Json, readable_pages, store

COLOR_STEP, COLOR_LEVELS = 3, 48
"""Neighbouring colours lie three apart in each channel, which survives the producers' rounding."""
FIRST_COLOR = 4 * COLOR_LEVELS**2
"""Darker text would vanish on a black fill."""


@dataclass(slots=True)
class Palette:
    meanings: list[tuple[Label, int]] = field(default_factory=list)

    def color(self, label: Label, ink: int = 0) -> str:
        """As RRGGBB. `ink` is the colour that the text would have had."""
        index = FIRST_COLOR + len(self.meanings)
        self.meanings.append((label, ink))
        return "".join(f"{index // COLOR_LEVELS**place % COLOR_LEVELS * COLOR_STEP:02X}" for place in range(3))

    def meaning(self, color: int) -> tuple[Label, int]:
        levels = (round((color >> 16 - 8 * place & 255) / COLOR_STEP) for place in range(3))
        index = sum(level * COLOR_LEVELS**place for place, level in enumerate(levels)) - FIRST_COLOR
        return self.meanings[index] if 0 <= index < len(self.meanings) else (PLAIN, color)


def label_printed(pdf: Path, palette: Palette, exact: bool, spans_show: bool = True) -> None:
    """Where the grids are exact, so are the captions and notes. The stored words get their own colours back.

    Unless `spans_show`, a cell below the header spans only the columns that its text reaches.
    """
    truth, pages = empty_truth(), list(readable_pages(pdf))
    for page in pages:
        tables = defaultdict(list)
        for word in page.words:
            label, word.color = palette.meaning(word.color)
            if label != PLAIN:
                tables[label.table].append((label, word))
        claims = (
            claim([(label.span, word) for label, word in own if label.span], exact, _known(own) if exact else None)
            for own in tables.values()
        )
        add_claims(truth, page, [each if spans_show else narrowed(each) for each in claims if each.entries])
        unknown = (own for own in tables.values() if own[0][0].known == Known.NOTHING)
        boxes = (hull(word_boxes([word for _, word in own])).tolist() for own in unknown)
        truth["unknown"] += [{"page": page.number, "bbox": box} for box in boxes]
    store(pdf, truth, pages)


def _known(table: list[tuple[Label, Word]]) -> Json:
    known: Json = {
        key: join_words([word for label, word in table if label.role == role]) or None
        for key, role in (("caption", Role.CAPTION), ("notes", Role.NOTE))
    }
    cells = {label for label, _ in table if label.span}
    if all(label.header is not None for label in cells):
        known["header_rows"] = max((label.span.row + 1 for label in cells if label.header and label.span), default=0)
    return known
