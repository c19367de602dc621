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
from benchmarks.process import convert
from benchmarks.scaling import scaling
from benchmarks.trust import trust
from training.score import Tally, documents, score_set, summarise


def main(
    folders: Annotated[list[Path], typer.Argument(exists=True, help="Each holds NAME.pdf beside NAME.truth.json.")],
    tool: Annotated[list[str] | None, typer.Option(help="Run only these; by default tabx and every peer.")] = None,
    plot: Annotated[Path | None, typer.Option(help="Draw accuracy against time into this picture.")] = None,
    calibration: Annotated[Path | None, typer.Option(help="Draw accuracy against confidence into this one.")] = None,
) -> None:
    """Time is that of the whole process, start included, on one core."""
    tools = tool or ["tabx", *PEERS]
    if missing := [name for name in tools if name not in ("tabx", *PEERS) or not find_spec(name)]:
        raise typer.BadParameter(f'{", ".join(missing)}: unknown or not installed; run pip install ".[bench]"')
    compile_dir(Path(tabx.__file__).parent, quiet=1)  # as an install would; the peers come compiled
    points: dict[str, dict[str, tuple[float, float]]] = {}
    with TemporaryDirectory() as temporary:
        work = Path(temporary)
        if "pymupdf" in tools:
            print(*scaling(work), sep="\n", flush=True)
        for folder in folders:
            files = sorted(folder.glob("*.pdf"))
            pages = sum(pymupdf.open(file).page_count for file in files)
            if not pages:
                raise typer.BadParameter(f"{folder} holds no PDF")
            floor = convert(FLOOR, files, work / FLOOR / folder.name).seconds / pages * 1000
            print(f"{folder.name:10} {FLOOR:10} {floor:5.0f} ms/page for PyMuPDF to read the glyphs and drawings")
            for name in tools:
                cost = convert(name, files, work / name / folder.name)
                scores = summarise(list(score_set(folder, work / name / folder.name).values()))
                page_ms = cost.seconds / pages * 1000
                print(
                    f"{folder.name:10} {name:10} {page_ms:5.0f} ms/page {cost.peak_mb:4.0f} MB  {_shown(scores)}",
                    flush=True,
                )
                points.setdefault(folder.name, {})[name] = page_ms, scores["teds"]
        if "tabx" in tools:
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
