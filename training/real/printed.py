"""Documents printed with a colour for each cell, so that reading them back labels them."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from tabx.page import Word
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.layout.text import join_words
from training.labels import PLAIN, Label
from training.real.claims import add_claims, claim, empty_truth
from training.real.truth import Json, readable_pages, store

COLOR_STEP, COLOR_LEVELS = 3, 48
"""Neighbouring colours lie three apart in each channel, which survives the producers' rounding."""
FIRST_COLOR = 4 * COLOR_LEVELS**2
"""Darker text would vanish on a black fill."""


@dataclass(slots=True)
class Palette:
    labels: list[Label] = field(default_factory=list)

    def color(self, label: Label) -> str:
        """As RRGGBB."""
        index = FIRST_COLOR + len(self.labels)
        self.labels.append(label)
        return "".join(f"{index // COLOR_LEVELS**place % COLOR_LEVELS * COLOR_STEP:02X}" for place in range(3))

    def label(self, color: int) -> Label:
        levels = (round((color >> 16 - 8 * place & 255) / COLOR_STEP) for place in range(3))
        index = sum(level * COLOR_LEVELS**place for place, level in enumerate(levels)) - FIRST_COLOR
        return self.labels[index] if 0 <= index < len(self.labels) else PLAIN


def label_printed(pdf: Path, palette: Palette, exact: bool) -> None:
    """Where the grids are exact, so are the captions and notes."""
    truth, pages = empty_truth(), list(readable_pages(pdf))
    for page in pages:
        tables = defaultdict(list)
        for word in page.words:
            if (label := palette.label(word.color)) != PLAIN:
                tables[label.table].append((label, word))
        claims = (
            claim([(label.span, word) for label, word in own if label.span], exact, _known(own) if exact else None)
            for own in tables.values()
        )
        add_claims(truth, page, [each for each in claims if each.entries])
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
