"""python -m training.validate FOLDER: score the weights on each labelled source in the folder, page by page."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from tabx import pipeline
from tabx.document import Document
from tabx.export.json import to_json
from tabx.options import Options
from tabx.page import Page, as_boxes, centres_inside, word_boxes
from tabx.pipeline.tables.reading import Reading
from training.labels import Known, label_of
from training.real.truth import labelled_documents
from training.score import JsonTable, Tally, score_document, summarise

SHOWN = ("teds", "exact", "body", "headed", "numbers", "trusted", "calm")


def convert_pages(pages: Iterable[Page], options: Options) -> Document:
    found = [pipeline.find_pieces(page.number, [page], options) for page in pages]
    return pipeline.to_document(Reading("", 0, found), options)


def is_judged(page: Page, box: Iterable[float]) -> bool:
    """Not where the source does not know what most of the words are."""
    inside = np.flatnonzero(centres_inside(word_boxes(page.words), as_boxes(box)[0]))
    return 2 * sum(label_of([page.words[i]]).known == Known.NOTHING for i in inside) <= len(inside)


def judged_tables(pages: list[Page], document: Document) -> list[JsonTable]:
    by_number = {page.number: page for page in pages}
    return [t for t in json.loads(to_json(document))["tables"] if is_judged(by_number[t["page"]], t["bbox"])]


def score_source(source: Path, recheck: bool = False) -> Tally:
    options, tallies, count = Options(stitch=False, recheck=recheck), [], 0
    for pages, truth in labelled_documents(source):
        tallies.append(score_document(truth, judged_tables(pages, convert_pages(pages, options))))
        count += len(pages)
    return summarise(tallies) | {"pages": count}


def main(
    folder: Annotated[Path, typer.Argument(exists=True, help="The validation part of `python -m training.real`.")],
    only: Annotated[list[str] | None, typer.Option(help="Only these sources.")] = None,
    recheck: bool = False,
) -> None:
    """TABX_WEIGHTS chooses the weights. Only scores are shown: errors that are looked at stop telling the truth."""
    for source in sorted(folder.iterdir()):
        if not only or source.name in only:
            scores = score_source(source, recheck)
            counts = "  ".join(f"{name} {scores[name]:4}" for name in ("pages", "tables", "invented"))
            print(f"{source.name:10} {counts}", *(f"{n} {scores[n]:.3f}" for n in SHOWN if n in scores), sep="  ")


if __name__ == "__main__":
    typer.run(main)
