"""Manuals and vignettes: pages of charts, diagrams and listings, and the ruled tables among them."""

from pathlib import Path
from random import Random

from tabx.pipeline.layout.orient import text_turns
from tabx.pipeline.read import open_pdf
from training.real.claims import empty_truth
from training.real.truth import readable_pages, store
from training.real.unlabelled import label_the_rest

MOST_WORDS = 2500


def label_manual(pdf: Path, most_pages: int) -> None:
    """Of a sample of the pages, those are kept that show a figure, a listing or a ruled table."""
    with open_pdf(pdf, str(pdf)) as document:
        count = document.page_count
    truth, pages = empty_truth(), []
    for page in readable_pages(pdf, sorted(Random(count).sample(range(1, count + 1), min(count, most_pages)))):
        own = empty_truth()
        if text_turns(page)[0] or len(page.words) > MOST_WORDS:
            continue
        if label_the_rest(own, page, []) or own["tables"]:
            truth = {key: truth[key] + own[key] for key in truth}
            pages.append(page)
    store(pdf, truth, pages)
