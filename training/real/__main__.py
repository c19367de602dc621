"""python -m training.real FOLDER: label real pages into FOLDER/train and FOLDER/validation."""

import gzip
import json
import shutil
import tarfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from tabx.errors import TabxError
from training.real import web
from training.real.articles import label_article
from training.real.business.printing import print_documents
from training.real.latex import print_paper
from training.real.manuals import label_manual
from training.real.parts import TRAIN, VALIDATION, set_aside
from training.real.tagged import label_tagged
from training.real.truth import truth_path
from training.real.workbooks import print_workbooks
from training.synth.corpus import load_corpus

Job = tuple[Path, Callable[[Path], None]]
"""A PDF to make and label, and how."""
TABLES_A_REPORT, SHEETS_A_BOOK = 14, 30
PAPERS, BUSINESS_BUNDLES = {TRAIN: 220, VALIDATION: 16}, {TRAIN: 120, VALIDATION: 12}
PAGES_A_PACKAGE, MOST_MANUALS_A_PACKAGE, FEWEST_PAGES_A_MANUAL = 130, 90, 6


def main(
    folder: Path,
    data: Annotated[Path | None, typer.Option(exists=True, help="The data folder; see docs/training.md.")] = None,
    manuals: Annotated[Path | None, typer.Option(exists=True, help="A folder of PDFs for each package.")] = None,
    only: Annotated[list[str] | None, typer.Option(help="Only these sources.")] = None,
) -> None:
    """Label each source, with a fifth set aside for validation. What is already there is kept."""
    sources = {"manuals": partial(_manuals, manuals)} if manuals else {}
    if data:
        makers = (_tagged, _articles, _filings, _wikipedia, _workbooks, _latex, _business)
        sources |= {maker.__name__[1:]: partial(maker, data) for maker in makers}
    for source, jobs in sources.items():
        for name, make in jobs() if not only or source in only else ():
            pdf = folder / name.parent / source / name.name
            if not truth_path(pdf).exists():
                pdf.parent.mkdir(parents=True, exist_ok=True)
                try:
                    make(pdf)
                except TabxError as error:
                    print(error)
                print(pdf, flush=True)


def _tagged(data: Path) -> Iterator[Job]:
    for part, publishers in set_aside(path.name for path in (data / "tagged").iterdir()).items():
        for path in (path for name in publishers for path in sorted((data / "tagged" / name).glob("*.pdf"))):
            yield Path(part, f"{path.parent.name}--{path.name}"), partial(_copied, path, label_tagged)


def _articles(data: Path) -> Iterator[Job]:
    """A journal is wholly in one part."""
    files = _unpacked(data / "articles.tar.xz") | {path.name: path.read_bytes() for path in (data / "pmc").iterdir()}
    pdfs = sorted(Path(name) for name in files if name.endswith(".pdf"))
    truths = {pdf: json.loads(files[str(truth_path(pdf))]) for pdf in pdfs}

    def make(source: Path, pdf: Path) -> None:
        pdf.write_bytes(files[str(source)])
        label_article(pdf, truths[source])

    journals = {pdf: truth.get("journal", pdf.name).casefold() for pdf, truth in truths.items()}
    for part, own in set_aside(set(journals.values())).items():
        yield from ((Path(part, pdf.name), partial(make, pdf)) for pdf in pdfs if journals[pdf] in own)


def _latex(data: Path) -> Iterator[Job]:
    for part, count in PAPERS.items():
        corpus = load_corpus(data, held_out=part == VALIDATION)
        yield from ((Path(part, f"{i:03}.pdf"), partial(print_paper, corpus)) for i in range(count))


def _business(data: Path) -> Iterator[Job]:
    with web.chromium() as tab:
        for part, count in BUSINESS_BUNDLES.items():
            corpus = load_corpus(data, held_out=part == VALIDATION)
            for i in range(count):
                yield Path(part, f"{i:03}.pdf"), partial(print_documents, tab, corpus, i, part == VALIDATION)


def _manuals(folder: Path) -> Iterator[Job]:
    for part, packages in set_aside(path.name for path in folder.iterdir()).items():
        for package in packages:
            paths = sorted(path for path in (folder / package).rglob("*.pdf*") if path.is_file())
            paths = Random(0).sample(paths, min(len(paths), MOST_MANUALS_A_PACKAGE))
            for i, path in enumerate(paths):
                label = partial(label_manual, most_pages=max(FEWEST_PAGES_A_MANUAL, PAGES_A_PACKAGE // len(paths)))
                yield Path(part, f"{package}--{i}.pdf"), partial(_copied, path, label)


def _filings(data: Path) -> Iterator[Job]:
    files = _unpacked(data / "filings.tar.xz")
    with web.chromium() as tab:
        for part, names in set_aside(files).items():
            for name in names:
                yield Path(part, name).with_suffix(".pdf"), partial(web.print_filing, tab, files[name].decode())


def _wikipedia(data: Path) -> Iterator[Job]:
    files, corpus = _unpacked(data / "wikipedia.tar.xz"), load_corpus(data)
    with web.chromium() as tab:
        for pdf, names in _bundles(files, TABLES_A_REPORT):
            yield pdf, partial(web.print_tables, tab, [files[name].decode() for name in names], corpus)


def _workbooks(data: Path) -> Iterator[Job]:
    files = _unpacked(data / "workbooks.tar.xz")
    with TemporaryDirectory() as work:
        for pdf, names in _bundles(files, SHEETS_A_BOOK):
            yield pdf, partial(print_workbooks, [files[name] for name in names], Path(work))


def _bundles(files: dict[str, bytes], size: int) -> Iterator[tuple[Path, Sequence[str]]]:
    for part, names in set_aside(files).items():
        for start in range(0, len(names), size):
            yield Path(part, f"{start // size:03}.pdf"), names[start : start + size]


def _unpacked(archive: Path) -> dict[str, bytes]:
    with tarfile.open(archive) as tar:
        return {member.name: file.read() for member in tar if (file := tar.extractfile(member))}


def _copied(source: Path, label: Callable[[Path], None], pdf: Path) -> None:
    with (gzip.open if source.suffix == ".gz" else open)(source, "rb") as old, pdf.open("wb") as new:
        shutil.copyfileobj(old, new)
    label(pdf)


if __name__ == "__main__":
    typer.run(main)
