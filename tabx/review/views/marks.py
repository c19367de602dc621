"""What both pages draw over a page's picture, as SVG: the cells that the page draws, and the doubts."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from tabx.conversion.corrected.frames import Frames
from tabx.document import Box, Doubt
from tabx.export import html
from tabx.review.questions import Question

LABEL_CHARS = 90
EMS_A_PAGE = 58
"""The page's width in the size of a label's type."""
CHAR_EM, LABEL_EM = 0.48, 1.6


def drawn_layer(frames: Frames) -> str:
    """A page of text draws the same cells whichever way it is turned."""
    outlines = []
    for frame in [f for i, f in enumerate(frames.all) if not i or f.window is not None]:
        corners = frame.to_page(frame.layout.drawn.boxes[:, [0, 1, 2, 1, 2, 3, 0, 3]]).reshape(-1, 4, 2)
        outlines += [f"M{'L'.join(f'{x:.1f} {y:.1f}' for x, y in cell)}Z" for cell in corners.tolist()]
    return f'<path class="drawn" d="{"".join(outlines)}"/>' if outlines else ""


def doubt_layer(questions: Sequence[Question], page: int, width: float, stacked: int = 0) -> str:
    """The page's own are boxed, and numbered among all.

    A message stands above its table, where it hides none of the cells to check. The first `stacked` of a flagged table
    always show, and the others when their doubt is pointed at or in hand.
    """
    em, marks, shown = width / EMS_A_PAGE, [], Counter[str]()
    for number, question in enumerate(questions, 1):
        if (doubt := question.doubt).page != page:
            continue
        level = shown[question.label]
        is_shown = question.is_pressing and level < stacked
        shown[question.label] += is_shown
        x0, y0, _, _ = np.min([doubt.box, *(part.bbox for part in question.table.parts if part.page == page)], 0)
        top = max(y0 - (level + 1.3) * LABEL_EM * em, level * LABEL_EM * em)
        label = _label(f"{number}: {question.message}", x0, top, em, width)
        looks = f"doubt{' slight' * (not question.is_pressing)}{' told' * is_shown}"
        marks.append(f'<g class="{looks}" data-doubt="{question.key}">{_boxed(doubt, number, em, width)}{label}</g>')
    return "".join(marks)


def _boxed(doubt: Doubt, number: int, em: float, width: float) -> str:
    _, top, right, _ = box = np.add(doubt.box, np.array([-1, -1, 1, 1]) * em / 8).tolist()
    shapes = [rect(box, ' class="place"')]
    if doubt.other and doubt.other.action.endswith(("-line", "-area")):
        x0, y0, x1, y1 = doubt.other.box
        shapes.append(f'<path class="other" d="M{x0:.1f} {y0:.1f}H{x1:.1f}V{y1:.1f}H{x0:.1f}Z"/>')
    x, y = min(right + em, width - em), top + em / 2
    shapes.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{em * 0.7:.1f}"/>')
    shapes.append(f'<text class="count" x="{x:.1f}" y="{y + em / 3:.1f}" font-size="{em * 0.9:.1f}">{number}</text>')
    return "".join(shapes)


def _label(text: str, left: float, top: float, em: float, width: float) -> str:
    text = text if len(text) <= LABEL_CHARS else f"{text[: LABEL_CHARS - 1]}…"
    length = (len(text) * CHAR_EM + 1) * em
    left = max(0, min(left, width - length))
    ground = rect((left, top, left + length, top + 1.5 * em), f' rx="{em / 4:.1f}"')
    place = f'x="{left + em / 2:.1f}" y="{top + 1.08 * em:.1f}" font-size="{em:.1f}" textLength="{length - em:.1f}"'
    return f'<g class="message">{ground}<text {place} lengthAdjust="spacingAndGlyphs">{html.text(text)}</text></g>'


def rect(box: Box | Sequence[float], attributes: str) -> str:
    x0, y0, x1, y1 = box
    return f'<rect x="{x0:.1f}" y="{y0:.1f}" width="{max(0, x1 - x0):.1f}" height="{max(0, y1 - y0):.1f}"{attributes}/>'
