"""python -m training.pixels.validate REAL DATA: the pixel networks alone, on real pages that they have not seen."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from random import Random
from typing import Annotated

import numpy as np
import typer

from tabx.page import Boxes, centres_inside
from tabx.pipeline.networks import run_network
from tabx.pipeline.pixels.images.view import View
from tabx.pipeline.pixels.locate.boxes import look
from training.pixels.degrade import aged, soiled, worn
from training.pixels.real import PAGE_IMAGES, image_sheet, page_images, shelves, stored_pages
from training.pixels.sheets import Sheet
from training.pixels.tables import real_tables, table_example
from training.real.parts import VALIDATION
from training.score import iou

LEAST_OVERLAP = 0.6
TIGHT_OVERLAP = 0.85


def main(
    real: Annotated[Path, typer.Argument(exists=True, help="The validation folder of `python -m training.real`.")],
    data: Annotated[Path, typer.Argument(exists=True, help="The data folder, for its page images.")],
    count: Annotated[int, typer.Option(help="Pages of each source, and tables for `curves`.")] = 40,
) -> None:
    """TABX_WEIGHTS chooses the weights. Every run sees the same pictures."""
    total: Counter[str] = Counter()
    for name, sheets in validation_sheets(real, data, count):
        tally = sum((tally_boxes(sheet, look(View.of(sheet.image)).boxes) for sheet in sheets), Counter[str]())
        total += tally
        print(f"pyramid {name:10} {describe(tally)}", flush=True)
    print(f"pyramid {'all':10} {describe(total)}")
    print("curves  rows and columns stray by {:.2f} and {:.2f} px".format(*_curve_errors(real, count)))


def validation_sheets(real: Path, data: Path, count: int) -> Iterator[tuple[str, Iterable[Sheet]]]:
    yield PAGE_IMAGES, map(image_sheet, page_images(data, VALIDATION))
    for name, shelf in shelves(Random(0), real, None).items():
        sheets = filter(None, (shelf.take() for _ in range(len(shelf))))
        yield name, (_scanned(Random(i), sheet) for i, sheet in enumerate(islice(sheets, count)))


def _scanned(rng: Random, sheet: Sheet) -> Sheet:
    image = aged(rng, sheet.image, 1) if rng.random() < 0.3 else sheet.image
    return sheet._replace(image=worn(rng, soiled(rng, image), 0.5, 0.05))


def tally_boxes(sheet: Sheet, seen: Boxes) -> Counter[str]:
    """A box in a place that the labels do not know counts neither way."""
    overlaps = np.array([[iou(a, b) for b in seen.tolist()] for a in sheet.tables.tolist()])
    overlaps = overlaps.reshape(len(sheet.tables), len(seen))
    excused = np.any([np.zeros(len(seen), bool), *(centres_inside(seen, box) for box in sheet.unknown)], 0)
    best = overlaps.max(1, initial=0)
    return Counter(
        tables=len(best),
        found=int((best >= LEAST_OVERLAP).sum()),
        tight=int((best >= TIGHT_OVERLAP).sum()),
        untouched=int((best == 0).sum()),
        false=int(((overlaps.max(0, initial=0) < LEAST_OVERLAP) & ~excused).sum()),
    )


def describe(tally: Counter[str]) -> str:
    f1 = 2 * tally["found"] / max(1, tally["tables"] + tally["found"] + tally["false"])
    return f"F1 {f1:.3f}  " + "  ".join(f"{k} {tally[k]}" for k in ("tables", "found", "tight", "untouched", "false"))


def _curve_errors(real: Path, count: int) -> list[float]:
    rng, pages = Random(0), list(stored_pages(real))
    errors = []
    for table in islice((t for page in rng.sample(pages, len(pages)) for t in real_tables(rng, *page)), count):
        example = table_example(rng, table)
        out = run_network("curves", example)
        strays = [np.abs(out[f"{a}_curves"] - example[f"{a}_curve_labels"])[example[f"{a}_weights"] > 0] for a in "yx"]
        errors.append([float(each.sum()) / max(1, each.size) for each in strays])
    return np.mean(errors, 0).tolist()


if __name__ == "__main__":
    typer.run(main)
