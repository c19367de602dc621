"""python -m benchmarks.ablations FOLDER...: accuracy with each network, and each rule after them, taken out in turn."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any
from unittest.mock import patch

import numpy as np
import typer

from benchmarks.spreadsheets import printed_sheets
from tabx.options import Options
from tabx.page import Page
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.features.cues import GAP_CUES, PHRASE_CUES
from tabx.pipeline.features.tokens import Inputs
from tabx.pipeline.layout.phrases import Layout, page_to_layout
from tabx.pipeline.networks import run_network
from tabx.pipeline.pages import open_input, read_pages
from tabx.pipeline.structure.decode import Tags, decode
from tabx.pipeline.structure.split import Split, split
from tabx.pipeline.tables.stitch import stitch
from training.disturb import drawn_in_order, without_cues
from training.real.truth import labelled_documents, labelled_pdfs, read_truth, readable_pages
from training.score import Tally, score_document, summarise
from training.validate import convert_pages, judged_tables


def _whole_page(page: Page, layout: Layout, *_: object) -> list[Region]:
    none = np.zeros(0, np.intp)
    return [region for region in [Region(np.arange(len(layout.phrases)), none, none)] if region.is_upright(layout)]


def _every_clear_gap(layout: Layout) -> Split:
    separators = split(layout)
    for gaps, chances in zip(separators.gaps, separators.chances, strict=True):
        chances[:] = ~((gaps.low < gaps.middles[:, None]) & (gaps.middles[:, None] < gaps.high)).any(1)
    return separators


def _no_merges(layout: Layout, separators: Split) -> Tags:
    tags = decode(layout, separators)
    tags.left[:] = tags.up[:] = 0
    return tags


def _nothing(*_: object) -> None:
    """Stands in for a rule."""


def _replacing(module: str, name: str, stand_in: object) -> Callable[[], Any]:
    return lambda: patch.object(import_module(f"tabx.pipeline{module}"), name, stand_in)


def _unchanged(*arguments: object) -> object:
    return arguments[-1]


@contextmanager
def _showing(changed: Callable[[Inputs], Inputs]) -> Iterator[None]:
    """Changes what the detector and the splitter are given."""

    def run(name: str, inputs: Inputs) -> Inputs:
        return run_network(name, changed(inputs))

    with _replacing(".detect.tables", "run_network", run)(), _replacing(".structure.split", "run_network", run)():
        yield


def _windows_along_lines(inputs: Inputs) -> Inputs:
    return inputs | {f"column_{name}": inputs[name] for name in ("queries", "keys", "places")}


def _drawn_by_lines(page: Page) -> Layout:
    return drawn_in_order(page_to_layout(page), "by lines", np.random.default_rng(0))


RECHECKED = "the recheck switched"
CHANGES: dict[str, Callable[[], Any]] = {
    "as shipped": nullcontext,
    RECHECKED: nullcontext,
    "no detector": _replacing("", "find_regions", _whole_page),
    "no splitter": _replacing(".structure.table", "split", _every_clear_gap),
    "no merge tags": _replacing(".structure.table", "decode", _no_merges),
    **{f"no cue of {name}": partial(_showing, partial(without_cues, names=[name])) for name in PHRASE_CUES | GAP_CUES},
    "no cue of columns": partial(_showing, _windows_along_lines),
    "cue of order by lines": _replacing("", "page_to_layout", _drawn_by_lines),
    "no filling of the corner": _replacing(".structure.table", "fill_corner", _nothing),
    "no parting of figures": _replacing(".structure.table", "part_figures", _nothing),
    "no aligning of full rows": _replacing(".structure.table", "align_full_rows", _nothing),
    "no regressed boxes": _replacing(".structure.match", "HOME_SHARE", np.inf),
    "no following of lines": _replacing(".structure.table", "find_ruling", _nothing),
    "no parting of phrases": _replacing(".structure.table", "part_phrases", _unchanged),
    "no table tags": _replacing(".structure.table", "apply_tags", _nothing),
    "no whole grids": _replacing(".detect.regions", "with_whole_grids", _unchanged),
    "no whole sheets": _replacing(".detect.regions", "with_whole_sheet", _unchanged),
    "no like rows": _replacing(".detect.regions", "with_like_rows", _unchanged),
    "no grids apart": _replacing(".detect.regions", "with_grids_apart", _unchanged),
    "no far rows": _replacing(".detect.regions", "with_far_rows", _unchanged),
    "no trimming": _replacing(".detect.regions", "without_outside_lines", lambda layout, regions, page: regions),
    "no titles": _replacing(".detect.regions", "with_titles", _unchanged),
    "no least size of a table": _replacing(".tables.reading", "is_table", lambda table: True),
    "no stitching": _replacing("", "stitch", lambda pages, _: stitch(pages, False)),
    "no mending of cut rows": _replacing(".tables.growing", "is_rest_of", lambda *_: False),
}


@dataclass(slots=True)
class _Labelled:
    pages: list[Page]
    readings: list[Any]
    """Each is a list of tables that counts as right."""
    stitch: bool
    scored: dict[str, Tally]

    def score(self, recheck: bool) -> Tally:
        tables = judged_tables(self.pages, convert_pages(self.pages, Options(stitch=self.stitch, recheck=recheck)))
        grids = repr([t["caption"] for t in tables]) + repr(
            [[(c["row"], c["col"], c["rowspan"], c["colspan"], c["text"]) for c in t["cells"]] for t in tables]
        )
        if grids not in self.scored:
            self.scored[grids] = max((score_document(truth, tables) for truth in self.readings), key=_teds)
        return self.scored[grids]


def _teds(tally: Tally) -> float:
    return summarise([tally])["teds"]


def _read(folder: Path, stitch: bool) -> Iterator[_Labelled]:
    """A document's pages can be rendered until the next is asked for."""
    if any(folder.glob("*.pages")):
        yield from (_Labelled(pages, [truth], stitch, {}) for pages, truth in labelled_documents(folder))
        return
    for path in labelled_pdfs(folder):
        truth, options = read_truth(path), Options(ocr="never")
        with open_input(path, path.name, options) as pdf:
            pages = [page for _, parts in read_pages(pdf, options, [], None) for page in parts]
            yield _Labelled(pages, [truth["tables"], *truth.get("alternatives", [])], stitch, {})


def _sheets(folder: Path, count: int) -> Iterator[_Labelled]:
    for pdf, rows in printed_sheets(folder, count, seed=0, most_rows=80):
        cells = [{"row": r, "col": c, "text": text} for r, row in enumerate(rows) for c, text in enumerate(row)]
        yield _Labelled(list(readable_pages(pdf)), [[{"page": None, "cells": cells}]], True, {})


def main(
    folders: Annotated[list[Path], typer.Argument(exists=True, help="Each holds NAME.pdf beside NAME.truth.json.")],
    whole: Annotated[list[Path] | None, typer.Option(exists=True, help="One whose tables are labelled whole.")] = None,
    sheets: Annotated[int, typer.Option(help="Also print so many random workbooks, and read them whole.")] = 0,
    every: Annotated[int, typer.Option(min=1, help="Take only one document in so many.")] = 1,
    only: Annotated[list[str] | None, typer.Option(help="Only the changes whose names hold this.")] = None,
) -> None:
    """Only the PDFs' text is read. A document counts as better or worse if its teds is."""
    names = [name for i, name in enumerate(CHANGES) if not (i and only) or any(word in name for word in only)]
    tallies: dict[str, list[Tally]] = {name: [] for name in names}
    with TemporaryDirectory() as work:
        documents = [_read(folder, stitch=folder not in folders) for folder in [*folders, *(whole or [])]]
        for document in islice(chain(*documents, _sheets(Path(work), sheets)), 0, None, every):
            for name in names:
                with CHANGES[name]():
                    tallies[name].append(document.score(recheck=Options().recheck != (name == RECHECKED)))
    for name, own in tallies.items():
        scores, gains = summarise(own), np.subtract(list(map(_teds, own)), list(map(_teds, tallies[names[0]])))
        figures = "  ".join(f"{key} {scores[key]:.3f}" for key in ("teds", "exact", "body", "headed"))
        figures += f"  caption {scores['caption']:.3f}" if "caption" in scores else ""
        print(f"{name:26} {figures}  of {len(own)} documents {(gains < 0).sum()} worse, {(gains > 0).sum()} better")


if __name__ == "__main__":
    typer.run(main)
