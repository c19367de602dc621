"""python -m benchmarks.templates: a folder of statements as one table, with a template and without."""

import csv
import os
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from benchmarks.process import ONE_THREAD
from benchmarks.statements import USUAL, statement, strangers

MOST_PAGES = 5
AN_HOUR_S = 3600

Row = tuple[str, ...]


def main(files: Annotated[int, typer.Option(min=10, help="With the five strangers among them.")] = 200) -> None:
    """Time is the processor's, for the whole run with one worker."""
    with TemporaryDirectory() as temporary:
        work = Path(temporary)
        wanted, others = _write_inputs(work / "statements", files)
        _tabx(work, "inspect", "statements/1.pdf", "--save-template", "bank.json")
        for name, flags in (("template", ["--template", "bank.json"]), ("plain", [])):
            seconds, said = _tabx(work, "convert", "statements", "-o", name, "--combine", "--jobs", "1", *flags)
            tables = [_rows(path) for path in sorted((work / name).glob("*.csv"))]
            best = max(tables, key=len)
            right = (Counter(best) & Counter(wanted)).total()
            named = {
                line.partition(":")[0]
                for line in said.splitlines()
                if line.startswith("statements") and "not fit" in line
            }
            print(
                f"{name:8} {seconds:5.1f} s  tables {len(tables)}  rows right {right:,} of {len(wanted):,}  "
                f"other rows {len(best) - right:,}  in order {best == wanted}  "
                f"strangers named {len(named & others)} of {len(others)}  others named {len(named - others)}"
            )


def _write_inputs(folder: Path, count: int) -> tuple[list[Row], set[str]]:
    """The rows that the statements hold, each with its file's name; and the strangers' paths."""
    folder.mkdir()
    others = {(i + 1) * count // 6: content for i, content in enumerate(strangers())}
    rows: list[Row] = []
    for number in range(1, count + 1):
        path = folder / f"{number}.pdf"
        made = None if number in others else statement(number, 1 + (number - 1) % MOST_PAGES, USUAL)
        path.write_bytes(made.pdf if made else others[number])
        os.utime(path, (time.time() - AN_HOUR_S,) * 2)
        rows += [(path.name, *row) for row in made.rows] if made else []
    return rows, {str(Path(folder.name, f"{number}.pdf")) for number in others}


def _tabx(work: Path, *arguments: str) -> tuple[float, str]:
    before = os.times()
    environment = os.environ | ONE_THREAD | {"PYTHONPATH": str(Path(__file__).parents[1])}
    ended = subprocess.run(
        [sys.executable, "-m", "tabx", *arguments], cwd=work, env=environment, capture_output=True, text=True
    )
    after = os.times()
    if ended.returncode not in (0, 12):
        raise SystemExit(ended.stderr)
    return after.children_user + after.children_system - before.children_user - before.children_system, ended.stderr


def _rows(path: Path) -> list[Row]:
    """Without the header and the column of pages."""
    with path.open(newline="", encoding="utf-8") as file:
        return [(source, *texts) for source, _, *texts in list(csv.reader(file))[1:]]


if __name__ == "__main__":
    typer.run(main)
