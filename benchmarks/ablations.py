"""python -m benchmarks.ablations FOLDER...: accuracy with each network, and each rule after them, taken out in turn."""

import json
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any
from unittest.mock import patch

import numpy as np
import typer

from tabx import pipeline
from tabx.export.json import to_json
from tabx.options import Options
from tabx.page import Page
from tabx.pipeline.assemble.pieces import Reading
from tabx.pipeline.detect.tables import Region
from tabx.pipeline.features.phrases import Layout
from tabx.pipeline.read import open_pdf
from tabx.pipeline.structure.decode import Tags, decode
from tabx.pipeline.structure.split import Split, split
from training.score import Tally, score_document, summarise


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


RECHECKED = "with --recheck"
CHANGES: dict[str, Callable[[], Any]] = {
    "as shipped": nullcontext,
    RECHECKED: nullcontext,
    "no detector": _replacing("", "find_regions", _whole_page),
    "no splitter": _replacing("", "split", _every_clear_gap),
    "no merge tags": _replacing("", "decode", _no_merges),
    "no regressed boxes": _replacing(".structure.match", "HOME_SHARE", np.inf),
    "no ruled grid": _replacing("", "apply_rules", _nothing),
    "no table tags": _replacing("", "apply_tags", _nothing),
    "no least size of a table": _replacing("", "is_table", lambda table: True),
    "no stitching": _replacing("", "stitch", lambda pieces: [piece.table for piece in pieces]),
    "no mending of cut rows": _replacing(".assemble.stitch", "_mend_cut_row", lambda table, cells: cells),
}


@dataclass(slots=True)
class _Labelled:
    pages: list[Page]
    readings: list[Any]
    """Each is a list of tables that counts as right."""
    scored: dict[str, Tally]

    def score(self, options: Options) -> Tally:
        pieces = [piece for page in self.pages for piece in pipeline.page_to_pieces(page, options)]
        tables = json.loads(to_json(pipeline.to_document([Reading("", len(self.pages), pieces)], options)))["tables"]
        grids = repr(
            [[(c["row"], c["col"], c["rowspan"], c["colspan"], c["text"]) for c in t["cells"]] for t in tables]
        )
        if grids not in self.scored:
            tallies = (score_document(truth, tables) for truth in self.readings)
            self.scored[grids] = max(tallies, key=_teds)
        return self.scored[grids]


def _teds(tally: Tally) -> float:
    return summarise([tally])["teds"]


def _read(folders: list[Path]) -> Iterator[_Labelled]:
    for path in (path for folder in folders for path in sorted(folder.glob("*.pdf"))):
        truth = json.loads(path.with_suffix(".truth.json").read_text("utf-8-sig"))
        with open_pdf(path, path.name) as pdf:
            pages = [pdf.read(number) for number in range(1, pdf.page_count + 1)]
            for page in pages:
                page.tagged_tables = partial(list, pdf.tagged_tables(page.number))
        yield _Labelled(pages, [truth["tables"], *truth.get("alternatives", [])], {})


def main(
    folders: Annotated[list[Path], typer.Argument(exists=True, help="Each holds NAME.pdf beside NAME.truth.json.")],
    only: Annotated[list[str] | None, typer.Option(help="Only the changes whose names hold this.")] = None,
) -> None:
    """Only the PDFs' text is read. A document counts as better or worse if its teds is."""
    documents, shipped = list(_read(folders)), list[float]()
    for name, change in CHANGES.items():
        if shipped and only and not any(word in name for word in only):
            continue
        with change():
            tallies = [document.score(Options(recheck=name == RECHECKED)) for document in documents]
        own, scores = [_teds(tally) for tally in tallies], summarise(tallies)
        shipped = shipped or own
        gains = np.subtract(own, shipped)
        print(
            f"{name:28} teds {scores['teds']:.4f}  exact {scores['exact']:.3f}  "
            f"of {len(own)} documents {(gains < 0).sum()} worse, {(gains > 0).sum()} better",
            flush=True,
        )


if __name__ == "__main__":
    typer.run(main)
