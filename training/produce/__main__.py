"""python -m training.produce FOLDER: make FOLDER/train and FOLDER/validation."""

import shutil
import subprocess
from itertools import product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Annotated

import typer
from rich.progress import track

from tabx.errors import TabxError
from training.produce import chromium, latex, libreoffice
from training.produce.labelled import store
from training.produce.report import make_report
from training.synth.corpus import load_corpus
from training.synth.kinds import KINDS

PRODUCERS = {"chromium": chromium.produce, "soffice": libreoffice.produce, "pdflatex": latex.produce}
ATTEMPTS = 3
VALIDATION_ROUNDS = 2


def main(
    folder: Path,
    data: Annotated[Path | None, typer.Option(exists=True, help="Real tables and prose.")] = None,
    rounds: Annotated[int, typer.Option(help="Training reports for each kind and producer.")] = 2,
) -> None:
    """Print reports of every kind with every producer. Reports that are already there are kept."""
    if missing := [program for program in PRODUCERS if not shutil.which(program)]:
        raise typer.BadParameter(f"{' and '.join(missing)} not found; docs/training.md names the packages")
    for part, count in (("validation", VALIDATION_ROUNDS), ("train", rounds)):
        held_out = part == "validation"
        corpus = load_corpus(data, held_out)
        (folder / part).mkdir(parents=True, exist_ok=True)
        jobs = list(product(range(count), [*KINDS, *(k for k in ("pmc", "hitab") if k in corpus.tables)], PRODUCERS))
        with TemporaryDirectory() as work:
            for i, kind, program in track(jobs, part):
                target = folder / part / f"{kind}-{program}-{i}.pdf"
                rng = Random(f"{part} {target.name}")
                for _ in range(0 if target.with_suffix(".labels.json").exists() else ATTEMPTS):
                    report = make_report(rng, corpus, kind, held_out, plain_text=program == "pdflatex")
                    try:
                        if store(report, PRODUCERS[program](report, Path(work)), target):
                            break
                        print(f"{target.name}: a table ran off the page; drawing another report")
                    except (subprocess.CalledProcessError, TabxError) as error:
                        print(f"{target.name}: {error}")


if __name__ == "__main__":
    typer.run(main)
