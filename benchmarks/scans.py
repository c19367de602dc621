"""python -m benchmarks.scans: accuracy on scans, screenshots and simulated photos; speed against img2table."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Annotated
from unittest.mock import patch

import pymupdf
import typer

from benchmarks.process import measure
from benchmarks.scan_tools import SECONDS_FILE, with_tabx, write_tables
from benchmarks.trust import marked_numbers
from training.score import Tally, documents, score_document, score_set, summarise

CELLS, BOXES = ("found_f1", "teds", "numbers"), ("found_f1",)
SETS = {"scans": CELLS, "crops": CELLS, "ctdar": BOXES, "unlv": BOXES}
PUBLISHERS = ("tagged", "filings")
SCAN_DPI = 200
PHOTO_SEED = 2024
PHOTO_QUALITY = 80

app = typer.Typer(add_completion=False, help=__doc__)
Data = Annotated[Path, typer.Argument(exists=True, help="The folder that holds the labelled sets.")]
Models = Annotated[Path, typer.Option(envvar="TABX_OCR_MODELS", exists=True, help="The folder of OCR models.")]


def _inputs(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix != ".json")


def _report(title: str, folder: Path, models: Path, figures: Sequence[str]) -> None:
    with TemporaryDirectory() as out:
        write_tables(with_tabx(models), _inputs(folder), Path(out))
        _print(title, list(score_set(folder, Path(out)).values()), figures)
        for kind, marks in marked_numbers(documents(folder, Path(out))).items() if "numbers" in figures else ():
            print(f"{'':38} {sum(marks)} of {len(marks)} {kind} numbers are marked")


def _print(title: str, tallies: list[Tally], figures: Iterable[str]) -> None:
    summary = summarise(tallies)
    print(f"{title:38}", "  ".join(f"{name} {summary.get(name, 0):.3f}" for name in figures), flush=True)


@app.command()
def accuracy(data: Data, models: Models, only: Annotated[list[str] | None, typer.Option()] = None) -> None:
    """Score the labelled sets of pixels."""
    for name in only or SETS:
        _report(name, data / name, models, SETS[name])


def make_photos(folder: Path, count: int) -> None:
    from training.pixels.photos import simulated_photo
    from training.synth.corpus import load_corpus

    corpus = load_corpus(None)
    for i in range(count):
        photo, cells = simulated_photo(Random(PHOTO_SEED + i), corpus)
        photo.save(folder / f"photo{i:02}.jpg", quality=PHOTO_QUALITY)
        (folder / f"photo{i:02}.truth.json").write_text(json.dumps({"tables": [{"page": 1, "cells": cells}]}))


@app.command()
def photos(models: Models, count: int = 20) -> None:
    """Score simulated photos, with the separators free to bend and with them held straight."""
    straight = patch("tabx.pipeline.pixels.locate.bends.MOST_ROUNDS", 0)
    with TemporaryDirectory() as folder:
        make_photos(Path(folder), count)
        for title, setting in (("bent separators", nullcontext()), ("straight separators", straight)):
            with setting:
                _report(f"simulated photos, {title}", Path(folder), models, CELLS)


@app.command()
def publishers(real: Annotated[Path, typer.Argument(exists=True)], models: Models, count: int = 40) -> None:
    """Score pages of the validation folder of `python -m training.real`, as they are and as simulated scans."""
    from training.pixels.samples import scanned
    from training.real.truth import labelled_pdfs, read_truth

    rng, pages = Random(0), []
    for pdf in (pdf for source in PUBLISHERS for pdf in labelled_pdfs(real / source)):
        truth = read_truth(pdf)
        numbers = {table["page"] for table in truth["tables"]} - {each["page"] for each in truth["unknown"]}
        if numbers and (number := rng.choice(sorted(numbers))):
            pages.append((pdf, number, [table for table in truth["tables"] if table["page"] == number]))
    extract, tallies = with_tabx(models), defaultdict(list)
    with TemporaryDirectory() as folder:
        text, scan = Path(folder, "text.pdf"), Path(folder, "scan.png")
        for pdf, number, tables in rng.sample(pages, min(count, len(pages))):
            with pymupdf.open(pdf) as whole, pymupdf.open() as single:
                single.insert_pdf(whole, from_page=number - 1, to_page=number - 1)
                single.save(text)
                pixmap = single[0].get_pixmap(dpi=SCAN_DPI, colorspace="gray")
            scanned(rng, pixmap.pil_image(), rng.uniform(-2, 2)).save(scan, compress_level=1)
            for path in (text, scan):
                tallies[path.stem].append(score_document([table | {"page": 1} for table in tables], extract(path)))
    for name, own in tallies.items():
        _print(f"{len(own)} pages as {name}", own, CELLS)


@app.command()
def speed(data: Data, models: Models, every: int = 3) -> None:
    """Time every so many of the scanned pages, each tool in a process of its own on one core."""
    pages, seconds = _inputs(data / "scans")[::every], {}
    for tool in ("tabx", "img2table"):
        with TemporaryDirectory() as out:
            cost = measure("-m", "benchmarks.scan_tools", tool, models, out, *pages)
            seconds[tool] = float((Path(out) / SECONDS_FILE).read_text()) / len(pages)
            tallies = score_set(data / "scans", Path(out))
        teds = summarise([tallies[page.stem] for page in pages])["teds"]
        whole = f"{cost.seconds:.1f} s for {len(pages)} pages with start-up"
        print(f"{tool:10} {seconds[tool]:.2f} s a page  {whole}  peak {cost.peak_mb:.0f} MB  teds {teds:.3f}")
    print(f"tabx takes {seconds['tabx'] / seconds['img2table']:.2f} of img2table's time a page")


if __name__ == "__main__":
    app()
