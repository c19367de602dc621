"""python -m benchmarks.meaning FILINGS.tar.xz PDF...: roles, parents, periods, scales and titles, and their cost.

The PDFs are filings as `python -m training.real` prints them. Any other PDF counts for its titles alone.
"""

import signal
import tarfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from traceback import walk_stack
from types import FrameType
from typing import Annotated

import typer

import tabx
from benchmarks.filings import Key, Row, key_of, labelled_rows, letters
from tabx.document import Cell, Table

Verdict = tuple[str, bool, str]
"""What is measured, whether a row has it right, and how it differs."""

FEWEST_TITLE_LETTERS = 4
SAMPLE_SECONDS = 0.002
FOR_MEANING = {"describe", "complete_header", "notable_lines", "surroundings", "styled", "mark_running"}
"""The functions that read what tables mean, or gather the evidence for it."""


def main(
    filings: Annotated[Path, typer.Argument(exists=True, help="The filings' HTML.")],
    pdfs: Annotated[list[Path], typer.Argument(exists=True)],
    show: Annotated[int, typer.Option(help="List so many of the wrong rows of each kind.")] = 0,
) -> None:
    wanted = {pdf.stem for pdf in pdfs}
    with tarfile.open(filings) as tar:
        files = ((Path(each.name).stem, tar.extractfile(each)) for each in tar if Path(each.name).stem in wanted)
        labels = {name: by_key(labelled_rows(file.read().decode())) for name, file in files if file}
    verdicts: list[Verdict] = []
    spent = Counter[bool]()
    for pdf in pdfs:
        with sampled(spent):
            tables = tabx.extract(pdf).tables
        verdicts += judge_rows(tables, labels[pdf.stem]) if pdf.stem in labels else judge_titles(tables)
    report(verdicts, show)
    print(f"it adds  {spent[True] / spent[False]:.3f} to the CPU time")


@contextmanager
def sampled(spent: Counter[bool]) -> Iterator[None]:
    """Adds up the CPU time in microseconds, by whether it went into meaning."""
    last = time.process_time()

    def sample(_: int, frame: FrameType | None) -> None:
        nonlocal last
        now = time.process_time()
        is_meaning = any(each.f_code.co_name in FOR_MEANING for each, _ in walk_stack(frame))
        spent[is_meaning] += round((now - last) * 1e6)
        last = now

    signal.signal(signal.SIGPROF, sample)
    signal.setitimer(signal.ITIMER_PROF, SAMPLE_SECONDS, SAMPLE_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def by_key(rows: Iterable[Row]) -> dict[Key, Row]:
    """Without the rows that a filing prints twice, in other surroundings."""
    alike = defaultdict(list)
    for row in rows:
        alike[row.key].append(row)
    return {key: own[0] for key, own in alike.items() if len(own) == 1}


def judge_rows(tables: list[Table], labels: dict[Key, Row]) -> Iterator[Verdict]:
    """Of the rows whose label and figures were extracted as the HTML has them."""
    for table in tables:
        for at, cells in enumerate(table.grid()):
            own = [cell for col, cell in enumerate(cells) if (cell.row, cell.col) == (at, col)]
            figures = [cell for cell in own if cell.col and any(map(str.isdigit, cell.text))]
            label = labels.get(key_of(cells[0].text, [cell.text for cell in figures]))
            if label and (verdicts := list(_judge_row(table, at, figures, label))):
                yield from verdicts
                yield "all four", all(right for _, right, _ in verdicts), ""


def _judge_row(table: Table, at: int, figures: list[Cell], label: Row) -> Iterator[Verdict]:
    row, place = table.rows[at], f"page {table.page}, {label.label[:60]!r}"
    if label.role:
        yield "role", row.role == label.role, f"{place}: {row.role}"
    if label.parent is not None:
        parent = letters(table.rows[row.parent].label) if row.parent is not None else ""
        yield "parent", parent == label.parent, f"{place}: {parent!r} for {label.parent!r}"
    if periods := [(c.period or "", period) for c, period in zip(figures, label.periods, strict=False) if period]:
        yield "period", all(got.startswith(period) for got, period in periods), f"{place}: {periods}"
    if scales := [(c.scale or 1, scale) for c, scale in zip(figures, label.scales, strict=False) if scale]:
        yield "scale", all(got == scale for got, scale in scales), f"{place}: {scales}"


def judge_titles(tables: list[Table]) -> Iterator[Verdict]:
    """A title tells its table apart if it has words and no other table of the document has it."""
    counts = Counter((table.title or "").casefold() for table in tables)
    for table in tables:
        title = (table.title or "").casefold()
        is_telling = counts[title] == 1 and sum(map(str.isalpha, title)) >= FEWEST_TITLE_LETTERS
        yield "title", is_telling, f"page {table.page}: {table.title!r}"


def report(verdicts: list[Verdict], show: int = 0) -> None:
    for kind in ("role", "parent", "period", "scale", "all four", "title"):
        if own := [(right, note) for name, right, note in verdicts if name == kind]:
            wrong = [note for right, note in own if not right]
            print(f"{kind:9}{1 - len(wrong) / len(own):.3f} of {len(own):,}")
            for note in filter(None, wrong[:: max(1, len(wrong) // show)][:show] if show else ()):
                print(f"    {note}")


if __name__ == "__main__":
    typer.run(main)
