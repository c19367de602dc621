"""python -m benchmarks.scans: accuracy on scans, faxes, photos and screenshots; speed against img2table."""

import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated
from unittest.mock import patch

import typer

import tabx
from benchmarks.process import ONE_THREAD, measure
from benchmarks.scan_tools import SECONDS_FILE, with_tabx, write_tables
from benchmarks.trust import marked_numbers
from training.score import Tally, documents, paired, score_set, summarise, teds

CELLS, BOXES = ("found_f1", "teds", "numbers"), ("found_f1",)
SETS = {"scans": CELLS, "crops": CELLS, "ctdar": BOXES, "unlv": BOXES}
FAILED_TEDS = 0.5
GROUPS = ("scan", "fax", "photo", "screenshot", "0", "90", "180", "270", "typed", "leaders", "bands")

app = typer.Typer(add_completion=False, help=__doc__)
Data = Annotated[Path, typer.Argument(exists=True, help="The folder that holds the labelled sets.")]
Models = Annotated[Path, typer.Option(envvar="TABX_OCR_MODELS", exists=True, help="The folder of OCR models.")]


def _inputs(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.is_file() and path.suffix != ".json")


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


@app.command()
def make(real: Annotated[Path, typer.Argument(exists=True)], folder: Path, count: int = 400) -> None:
    """Make labelled pictures of the validation pages of `python -m training.real`, and the same pages as text."""
    from training.pixels.pictures import pictures

    for picture in pictures(real, count):
        picture.save_labelled(folder)


@app.command()
def pictures(
    folder: Annotated[Path, typer.Argument(exists=True, help="What `make` wrote.")],
    out: Annotated[Path, typer.Argument(help="For the results. Those that are there already are kept.")],
    models: Models,
    only: Annotated[str, typer.Option(help="Only the pictures with this in their name.")] = "",
    straight: Annotated[bool, typer.Option(help="Hold the separators straight.")] = False,
) -> None:
    """Score the pictures by kind, turn and dress, and count the tables that fail, beside the same pages as text."""
    extract, groups = with_tabx(models), {"as text": (folder / "text", out / "text"), "as pictures": (folder, out)}
    for title, (inputs, results) in groups.items():
        results.mkdir(parents=True, exist_ok=True)
        chosen = [path for path in _inputs(inputs) if only in path.stem]
        with patch("tabx.pipeline.pixels.locate.bends.MOST_ROUNDS", 0) if straight else nullcontext():
            write_tables(extract, [path for path in chosen if not (results / f"{path.stem}.json").exists()], results)
        tallies, failed = score_set(inputs, results), {}
        for name, truth, predicted in documents(inputs, results):
            failed[name] = sum(not p or teds(t, p) < FAILED_TEDS for t, p in paired(truth, predicted) if t)
        for group in ("", *(GROUPS if inputs == folder else ())):
            if names := [path.stem for path in chosen if not group or group in path.stem.split("-")[1:]]:
                count = f"{sum(failed[name] for name in names)} of {sum(tallies[name]['truth'] for name in names)}"
                figures = (*CELLS, "body", "trusted", "calm")
                _print(f"{group or title:12} {count:>10} tables fail", [tallies[name] for name in names], figures)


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


@app.command()
def against(
    checkout: Annotated[Path, typer.Argument(exists=True, help="Of another version of tabx.")],
    files: Annotated[list[Path], typer.Argument(exists=True)],
    models: Models,
) -> None:
    """The CPU time of this tabx and of another on some scans. They share one core, so a busy machine slows both."""
    core, costs = min(os.sched_getaffinity(0)), []
    command = [sys.executable, "-P", "-m", "tabx", "convert", *files, "--ocr-models", models, "-j", "1", "--quiet"]
    with TemporaryDirectory() as out:
        runs = {
            tree: subprocess.Popen(
                [*map(str, command), "--to", "json", "-o", os.path.join(out, str(i))],
                env=os.environ | ONE_THREAD | {"PYTHONPATH": str(tree)},
                preexec_fn=lambda: os.sched_setaffinity(0, {core}),
            )
            for i, tree in enumerate((Path(tabx.__file__).parents[1], checkout))
        }
        for tree, run in runs.items():
            _, status, usage = os.wait4(run.pid, 0)
            run.returncode = os.waitstatus_to_exitcode(status)
            costs.append(usage.ru_utime + usage.ru_stime)
            print(f"{tree}: {costs[-1]:.1f} s of CPU, peak {usage.ru_maxrss / 1024:.0f} MB, exit code {run.returncode}")
    print(f"this one takes {costs[0] / costs[1]:.2f} of the other's time")


if __name__ == "__main__":
    app()
