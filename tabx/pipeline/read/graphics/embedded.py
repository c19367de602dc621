"""Sorts the images of a PDF page: logos, backgrounds and figures, a scan under its text layer, and possible tables."""

from collections.abc import Sequence

import numpy as np

from tabx.document import Box
from tabx.page import Boxes, Page, centres_inside, hull, word_boxes
from tabx.pipeline.read import Pdf
from tabx.pipeline.read.text.legibility import FIGURE_LABEL, SCAN_SHARE

SMALLEST_IMAGE_PT = (130, 36)
SMALLEST_IMAGE_SHARE = 0.025
"""Of the page. Anything smaller is a logo."""
MOST_WORDS_ON_PICTURE = 15
"""An image under more words than this is their background."""
CAPTION_REACH_PT = 45
TOUCHING_PT = 2


def large_images(pdf: Pdf, number: int) -> Boxes:
    page = pdf.images(number)
    sides = page.boxes[:, 2:] - page.boxes[:, :2]
    is_large = sides.prod(1) >= SMALLEST_IMAGE_SHARE * page.width * page.height
    return page.boxes[is_large & (np.sort(sides)[:, ::-1] >= SMALLEST_IMAGE_PT).all(1)]


def is_text_layer(pdf: Pdf, page: Page, images: Boxes) -> bool:
    """Whether the words only spell out a scan, unseen."""
    covered = (images[:, 2:] - images[:, :2]).prod(1).sum()
    return bool(page.words) and covered >= SCAN_SHARE * page.width * page.height and pdf.images(page.number).text_layer


def possible_tables(page: Page, images: Boxes, areas: Sequence[Box]) -> Boxes:
    """The images that may show a table: those that are neither a background nor, unless asked for, a figure."""
    if not len(images):
        return images
    boxes = word_boxes(page.words)
    figures = boxes[[not areas and bool(FIGURE_LABEL.fullmatch(word.text)) for word in page.words]]

    def may_be_table(image: np.ndarray) -> bool:
        whole = image
        for _ in images:  # producers cut a tall figure into strips, of which only one is near the caption
            touching = (images[:, :2] <= whole[2:] + TOUCHING_PT).all(1) & (
                images[:, 2:] >= whole[:2] - TOUCHING_PT
            ).all(1)
            whole = hull(images[touching])
        reach = whole + np.array([-4, -1, 1, 1]) * CAPTION_REACH_PT
        return centres_inside(boxes, image).sum() <= MOST_WORDS_ON_PICTURE and not centres_inside(figures, reach).any()

    return images[[may_be_table(image) for image in images]]
