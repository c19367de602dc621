"""python -m benchmarks.scans: accuracy on scans, screenshots and simulated photos; speed against img2table."""

import json
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Annotated
from unittest.mock import patch

import typer

from benchmarks.process import measure
from benchmarks.scan_tools import SECONDS_FILE, with_tabx, write_tables
from training.score import score_set, summarise

SETS = {"scans": ("found_f1", "teds", "numbers"), "crops": ("found_f1", "teds", "numbers"), "unlv": ("found_f1",)}
PHOTO_SEED = 2024
PHOTO_QUALITY = 80

app = typer.Typer(add_completion=False, help=__doc__)
Data = Annotated[Path, typer.Argument(exists=True, help="The folder that holds the labelled sets.")]
Models = Annotated[Path, typer.Option(envvar="TABX_OCR_MODELS", exists=True, help="The folder of OCR models.")]


def _documents(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix != ".json")


def _report(title: str, folder: Path, models: Path, figures: Iterable[str]) -> None:
    with TemporaryDirectory() as out:
        write_tables(with_tabx(models), _documents(folder), Path(out))
        summary = summarise(list(score_set(folder, Path(out)).values()))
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
    straight = patch("tabx.pipeline.pixels.bends.MOST_ROUNDS", 0)
    with TemporaryDirectory() as folder:
        make_photos(Path(folder), count)
        for title, setting in (("bent separators", nullcontext()), ("straight separators", straight)):
            with setting:
                _report(f"simulated photos, {title}", Path(folder), models, SETS["scans"])


@app.command()
def speed(data: Data, models: Models, every: int = 3) -> None:
    """Time every so many of the scanned pages, each tool in a process of its own on one core."""
    pages, seconds = _documents(data / "scans")[::every], {}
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
