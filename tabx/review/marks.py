"""What both pages draw over a page's picture, as SVG: the cells that the page draws, and the doubts."""

from collections.abc import Sequence
from importlib.resources import files

import numpy as np

from tabx.document import Box
from tabx.export import html
from tabx.pipeline.corrected.frames import Frames
from tabx.review.questions import Question

LABEL_CHARS = 90
LINES_A_PAGE = 62
"""A label's height, as a share of the page's width."""
CHAR_EM = 0.54


def static_file(name: str) -> bytes:
    return files(__package__).joinpath("static", name).read_bytes()


def drawn_layer(frames: Frames) -> str:
    """A page of text draws the same cells whichever way it is turned."""
    outlines = []
    for frame in [f for i, f in enumerate(frames.all) if not i or f.window is not None]:
        corners = frame.to_page(frame.layout.drawn.boxes[:, [0, 1, 2, 1, 2, 3, 0, 3]]).reshape(-1, 4, 2)
        outlines += [f"M{'L'.join(f'{x:.1f} {y:.1f}' for x, y in cell)}Z" for cell in corners.tolist()]
    return f'<path class="drawn" d="{"".join(outlines)}"/>' if outlines else ""


def doubt_layer(questions: Sequence[Question], page: int, width: float) -> str:
    """The page's own are boxed, and numbered among all. A message shows when its doubt is pointed at or in hand."""
    em, marks = width / LINES_A_PAGE, []
    for number, question in enumerate(questions, 1):
        doubt, other = question.doubt, question.doubt.other
        if doubt.page != page:
            continue
        x0, y0, x1, y1 = box = tuple(np.add(doubt.box, np.array([-1, -1, 1, 1]) * em / 8).tolist())
        message = doubt.message if len(doubt.message) <= LABEL_CHARS else f"{doubt.message[: LABEL_CHARS - 1]}…"
        length = min(width, (len(message) * CHAR_EM + 1) * em)
        left, top = max(0, min(x0, width - length)), y0 - 1.7 * em if y0 > 2 * em else y1 + em / 5
        shapes = [rect(box, ' class="place"')]
        if other and other.action.endswith(("-line", "-area")):
            (a, b), (c, d) = other.box[:2], other.box[2:]
            shapes.append(f'<path class="other" d="M{a:.1f} {b:.1f}H{c:.1f}V{d:.1f}H{a:.1f}Z"/>')
        x, y = min(x1 + em * 0.8, width - em * 0.7), y0 + em / 2
        shapes += [
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{em * 0.68:.1f}"/>',
            f'<text class="count" x="{x:.1f}" y="{y + em / 3:.1f}" font-size="{em * 0.9:.1f}">{number}</text>',
            '<g class="message">' + rect((left, top, left + length, top + 1.5 * em), f' rx="{em / 4:.1f}"'),
            f'<text x="{left + em / 2:.1f}" y="{top + 1.08 * em:.1f}" font-size="{em:.1f}" '
            f'textLength="{length - em:.1f}" lengthAdjust="spacingAndGlyphs">{html.text(message)}</text></g>',
        ]
        kind = "doubt" if question.is_pressing else "doubt slight"
        marks.append(f'<g class="{kind}" data-doubt="{question.key}">{"".join(shapes)}</g>')
    return "".join(marks)


def rect(box: Box | Sequence[float], attributes: str) -> str:
    x0, y0, x1, y1 = box
    return f'<rect x="{x0:.1f}" y="{y0:.1f}" width="{max(0, x1 - x0):.1f}" height="{max(0, y1 - y0):.1f}"{attributes}/>'
