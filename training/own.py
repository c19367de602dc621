"""python -m training.own FOLDER: train the shipped networks on a folder of your own PDFs."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from typing import Annotated

import typer

from tabx.errors import InputError, TabxError, unreadable
from tabx.pipeline.networks import weights_folder
from training.real.parts import TRAIN, VALIDATION, set_aside
from training.real.tagged import label_tagged
from training.real.truth import Json, labelled_pdfs, packed_pages, store, truth_path

NETWORKS = ("structure", "detector")
GENTLE_RATE = 3e-4
"""A few documents must not undo what the networks know."""
OWN_SHARE = 0.3
STEPS_A_MINUTE = 150


def label_folder(folder: Path, real: Path) -> Iterator[str]:
    """Gives a line for each PDF that teaches nothing. Labels from an earlier run are made anew."""
    shutil.rmtree(real, ignore_errors=True)
    pdfs = {str(path.relative_to(folder)): path for path in folder.rglob("*") if path.suffix.lower() == ".pdf"}
    for part, names in set_aside(pdfs).items():
        (real / part / "own").mkdir(parents=True)
        for name in names:
            copy = real / part / "own" / f"{sha256(os.fsencode(name)).hexdigest()[:16]}.pdf"
            try:
                _label(pdfs[name], copy)
            except TabxError as error:
                yield str(error).replace(str(copy), str(pdfs[name]))


def _label(pdf: Path, copy: Path) -> None:
    try:
        shutil.copyfile(pdf, copy)
    except OSError as error:
        raise unreadable(str(pdf), error) from None
    if pdf.with_suffix(".json").exists():
        _label_by_result(pdf.with_suffix(".json"), copy)
    else:
        label_tagged(copy)
    if not (truth_path(copy).exists() and packed_pages(copy)):
        remedy = f"Put its corrected result beside it as {pdf.stem}.json"
        raise InputError(str(pdf), "neither tags nor a JSON result label a page of it", remedy)


def _label_by_result(result: Path, copy: Path) -> None:
    try:
        truth: Json = json.loads(result.read_bytes())
        store(copy, {"tables": truth["tables"]})
    except (OSError, ValueError, KeyError, TypeError) as error:
        cause = f"it is not a result of tabx ({type(error).__name__}: {error})"
        raise InputError(str(result), cause, "Write it with tabx convert --to json, and correct that") from None


def main(
    folder: Annotated[
        Path, typer.Argument(exists=True, file_okay=False, help="Tagged PDFs, or NAME.json beside each.")
    ],
    minutes: Annotated[float, typer.Option(min=0, help="Roughly, for each of the two networks.")] = 15,
    run: Annotated[Path, typer.Option(help="Holds the labels and checkpoints, and gets the weights.")] = Path(
        "runs/own"
    ),
) -> None:
    """A fifth of the documents is set aside and scored before and after. The same command resumes a stopped run."""
    real, weights = run / "labelled", run / "weights"
    for line in label_folder(folder, real):
        print(line, file=sys.stderr)
    if not any(packed_pages(pdf) for pdf in labelled_pdfs(real / TRAIN / "own")):
        print(f"{folder}: no PDF in it can be learned from. Add tagged PDFs, or JSON results.", file=sys.stderr)
        raise typer.Exit(InputError.exit_code)
    if not weights.exists():
        shutil.copytree(weights_folder(), weights)
    for network in NETWORKS:
        start = weights_folder() / f"{network}.safetensors"
        learning = ["--steps", round(minutes * STEPS_A_MINUTE), "--rate", GENTLE_RATE, "--real-share", OWN_SHARE]
        _run("training", network, *learning, "--real", real / TRAIN, "--run", run, "--start", start)
    for name, own in (
        (("Before", weights_folder()), ("After", weights)) if labelled_pdfs(real / VALIDATION / "own") else ()
    ):
        print(f"{name}, on the documents set aside:", flush=True)
        _run("training.validate", real / VALIDATION, TABX_WEIGHTS=str(own))
    print(f"To use the new weights, set TABX_WEIGHTS={weights.absolute()}")


def _run(module: str, *arguments: object, **environment: str) -> None:
    if code := subprocess.call([sys.executable, "-m", module, *map(str, arguments)], env=os.environ | environment):
        raise typer.Exit(code)


if __name__ == "__main__":
    typer.run(main)
