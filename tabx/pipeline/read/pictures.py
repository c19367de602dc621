"""Sorts the pictures of a PDF page: a scan under its text layer, a table, a table's header, or none of these."""

from collections.abc import Iterator

import numpy as np

from tabx.page import Boxes, Page, as_box, as_boxes, centres_inside, hull, word_boxes
from tabx.pipeline.read import Pdf
from tabx.pipeline.read.neighbours import gaps_along
from tabx.pipeline.read.prose import PARAGRAPH_REACH_EM, PROSE_WIDTH_EM, STRETCHED_SPACE_EM
from tabx.pipeline.read.text.legibility import SCAN_SHARE, lines_of_type
from tabx.vocabulary import FIGURE_LABEL

SMALLEST_IMAGE_PT = (130, 36)
SMALLEST_IMAGE_SHARE = 0.025
"""Of the page. Anything smaller is a logo."""
MOST_WORDS_ON_PICTURE = 15
"""An image under more words than this is their background."""
CAPTION_REACH_PT = 45
TOUCHING_PT = 2
LOOK_DPI, EDGE_LEVELS = 100, 40
TYPE_SHARE, SURE_TYPE_SHARE = 0.5, 0.8
"""Of a picture's strokes, those in lines of type. Nearly all tables have the first, and few figures the second."""
CAPITAL_EM = 0.65
GUTTER_PX, COLUMN_SHARE = 7, 0.1
"""A gap between columns is this wide, with this share of the strokes on either side."""


def large_images(pdf: Pdf, number: int) -> Boxes:
    page = pdf.images(number)
    if not len(page.boxes):
        return page.boxes
    sides = page.boxes[:, 2:] - page.boxes[:, :2]
    is_large = sides.prod(1) >= SMALLEST_IMAGE_SHARE * page.width * page.height
    return page.boxes[is_large & (np.sort(sides)[:, ::-1] >= SMALLEST_IMAGE_PT).all(1)]


def is_text_layer(pdf: Pdf, page: Page, images: Boxes) -> bool:
    """Whether the words only spell out a scan, unseen."""
    covered = (images[:, 2:] - images[:, :2]).prod(1).sum()
    return bool(page.words) and covered >= SCAN_SHARE * page.width * page.height and pdf.images(page.number).text_layer


def possible_tables(pdf: Pdf, page: Page, images: Boxes, is_asked_for: bool) -> Boxes:
    """The images that are no background and, unless they are asked for, show lines of type.

    One that its caption calls a figure must show columns too, since the detector takes some diagrams for tables.
    """
    if not len(images):
        return images
    boxes = word_boxes(page.words)
    counts = np.array([word.text.count(" ") + 1 for word in page.words])
    images = images[[counts[centres_inside(boxes, image)].sum() <= MOST_WORDS_ON_PICTURE for image in images]]
    if is_asked_for:
        return images
    labels = boxes[[bool(FIGURE_LABEL.fullmatch(word.text.partition(" ")[0])) for word in page.words]]
    labels[:, 2] = labels[:, 0]

    def may_be_table(whole: tuple[float, ...]) -> bool:
        is_figure = centres_inside(labels, whole + np.array([-4, -1, 1, 1]) * CAPTION_REACH_PT).any()
        return any(
            _shows_columns(edges, SURE_TYPE_SHARE) if is_figure else lines_of_type(edges, 2)[1] >= TYPE_SHARE
            for edges in _edges(pdf, page.number, np.array(whole))
        )

    wholes = [as_box(_whole(image, images)) for image in images]
    chosen = set(filter(may_be_table, set(wholes)))
    return images[[whole in chosen for whole in wholes]]


def _whole(image: np.ndarray, images: Boxes) -> np.ndarray:
    """Producers cut a tall picture into strips."""
    while True:
        touching = ((images[:, :2] <= image[2:] + TOUCHING_PT) & (images[:, 2:] >= image[:2] - TOUCHING_PT)).all(1)
        if np.array_equal(image, image := hull(images[touching])):
            return image


def _edges(pdf: Pdf, number: int, box: np.ndarray) -> Iterator[np.ndarray]:
    """Where the grey changes along each row of pixels, but for rules; and then along each column."""
    gray = pdf.glimpse(number, LOOK_DPI, as_box(box)).astype(np.int16)
    for each in gray, gray.T:
        edges = np.abs(each[:, 2:] - each[:, :-2]) > EDGE_LEVELS
        yield edges & (2 * edges.sum(0, dtype=np.int32) < len(edges))


def _shows_columns(edges: np.ndarray, type_share: float) -> bool:
    if lines_of_type(edges, 2)[1] < type_share:
        return False
    strokes = edges.sum(1)
    density = edges[strokes > strokes.max() / 8].mean(0)
    density[density < 0.03] = 0  # A heading may run across a gap.
    before = density.cumsum()
    gutters = before[GUTTER_PX:][before[GUTTER_PX:] == before[:-GUTTER_PX]]
    return bool((np.minimum(gutters, before[-1] - gutters) > COLUMN_SHARE * before[-1]).any())


def pictured_headers(pdf: Pdf, page: Page) -> Boxes:
    """The bands of images or outlines that lie on columns of text, and show several headings side by side."""
    if page.is_prose or not page.words or not len(bands := pdf.images(page.number).bands):
        return as_boxes()
    boxes, em = word_boxes(page.words), page.words[len(page.words) // 2].size
    bands = bands[bands[:, 3] - bands[:, 1] > CAPITAL_EM * em]
    bands = bands[[_lies_on_columns(band, boxes, em) and not _ends_a_diagram(band, page.rules, em) for band in bands]]
    around = bands + np.array([-1, -2, 1, 2]) * TOUCHING_PT
    edges = [next(_edges(pdf, page.number, band)) for band in around]
    return bands[[lines_of_type(each, 4)[0] > 1 and _shows_columns(each, TYPE_SHARE) for each in edges]]


def _ends_a_diagram(band: np.ndarray, rules: Boxes, em: float) -> bool:
    """Whether a line comes down to it from well above."""
    x0, y0, x1, y1 = rules.T
    return bool(((x0 > band[0] + em) & (x1 < band[2] - em) & (y0 < band[1] - 2 * em) & (y1 > band[1] - 2 * em)).any())


def _lies_on_columns(band: np.ndarray, words: Boxes, em: float) -> bool:
    reach = PARAGRAPH_REACH_EM * em
    below = words[centres_inside(words, (band[0] - reach, band[3], band[2] + reach, band[3] + 2 * reach))].astype(float)
    if not len(below) or centres_inside(words, band).any() or below[:, 1].min() > band[3] + reach:
        return False
    order, gaps = gaps_along(np.zeros(len(below), np.intp), below[:, 0], below[:, 2])
    starts = below[order[np.append(True, gaps > STRETCHED_SPACE_EM * em)], 0]
    ends = np.append(starts[1:] - gaps[gaps > STRETCHED_SPACE_EM * em], below[:, 2].max())
    return bool(len(starts) > 1 and np.ptp(below[:, 1]) > em and (ends - starts).min() < PROSE_WIDTH_EM * em)
