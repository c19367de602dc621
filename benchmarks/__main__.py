"""python -m benchmarks FOLDER...: accuracy, time and memory on labelled PDFs, with the peers in the same run."""

from compileall import compile_dir
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import pymupdf
import typer

import tabx
from benchmarks.peers import FLOOR, PEERS
from benchmarks.plot import plot_accuracy, plot_calibration
from benchmarks.process import Tool
from benchmarks.scaling import scaling
from benchmarks.trust import trust
from training.score import Tally, documents, score_set, summarise


def main(
    folders: Annotated[list[Path], typer.Argument(exists=True, help="Of PDFs; NAME.truth.json labels NAME.pdf.")],
    tool: Annotated[list[str] | None, typer.Option(help="Run only these; by default tabx and the quick peers.")] = None,
    release: Annotated[Path | None, typer.Option(exists=True, help="A checkout of tabx to compare with.")] = None,
    gmft: Annotated[Path | None, typer.Option(exists=True, help="A Python that has gmft, to run that too.")] = None,
    stitch: Annotated[bool, typer.Option(help="Off for sets that are labelled page by page.")] = True,
    growth: Annotated[bool, typer.Option(help="Also measure the start, the memory and how they grow.")] = False,
    plot: Annotated[Path | None, typer.Option(help="Draw accuracy against time into this picture.")] = None,
    calibration: Annotated[Path | None, typer.Option(help="Draw accuracy against confidence into this one.")] = None,
) -> None:
    """Time is that of the whole process, start included, on one core."""
    names = tool or ["tabx", *(name for name in PEERS if name != "gmft")]
    if missing := [name for name in names if name not in ("tabx", *PEERS) or not find_spec(name)]:
        raise typer.BadParameter(f'{", ".join(missing)}: unknown or not installed; run pip install ".[bench]"')
    tools = [Tool(name) for name in names] + ([Tool("release", checkout=release)] if release else [])
    tools += [Tool("gmft", gmft.absolute())] if gmft else []
    for package in Path(tabx.__file__).parent, *([release / "tabx"] if release else []):
        compile_dir(package, quiet=1)  # as an install would; the peers come compiled
    points: dict[str, dict[str, tuple[float, float]]] = {}
    with TemporaryDirectory() as temporary:
        work = Path(temporary)
        if growth:
            print(*scaling(work, [Tool("tabx"), *(each for each in tools if each.name != "tabx")]), sep="\n")
        for folder in folders:
            files = sorted(folder.glob("*.pdf"))
            pages = sum(pymupdf.open(file).page_count for file in files)
            if not pages:
                raise typer.BadParameter(f"{folder} holds no PDF")
            floor = Tool(FLOOR).convert(files, work / FLOOR / folder.name).seconds / pages * 1000
            print(f"{folder.name:10} {FLOOR:10} {floor:5.0f} ms/page for PyMuPDF to read the glyphs and drawings")
            for each in tools:
                cost = each.convert(files, out := work / each.name / folder.name, stitch=stitch)
                tallies, page_ms = list(score_set(folder, out).values()), cost.seconds / pages * 1000
                said = f"{folder.name:10} {each.name:10} {page_ms:5.1f} ms/page {cost.peak_mb:4.0f} MB"
                print(said, _shown(summarise(tallies)) if tallies else "", sep="  ", flush=True)
                if tallies:
                    points.setdefault(folder.name, {})[each.name] = page_ms, summarise(tallies)["teds"]
        if "tabx" in names and points:
            found = trust(each for folder in folders for each in documents(folder, work / "tabx" / folder.name))
            print("tabx, all sets:", _shown(found.figures()))
            if calibration:
                plot_calibration(found.confidences, found.right, calibration)
    if plot:
        plot_accuracy(points, plot)


def _shown(scores: Tally) -> str:
    return "  ".join(
        f"{name} {value:.3f}" if isinstance(value, float) else f"{name} {value}" for name, value in scores.items()
    )


if __name__ == "__main__":
    typer.run(main)
