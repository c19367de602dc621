"""python -m benchmarks.skimming FOLDER...: whether the first pass takes any page with a table for plain prose.

Each page that it skims is also read closely and shown to the detector. It fails if that finds a labelled table.
"""

import json
from pathlib import Path
from typing import Annotated

import typer

from tabx.errors import InputError
from tabx.options import Options
from tabx.pipeline import find_pieces
from tabx.pipeline.read import Pdf, open_pdf


def main(
    folders: Annotated[list[Path], typer.Argument(exists=True, file_okay=False, help="Searched for PDFs.")],
) -> None:
    is_any_lost = False
    for folder in folders:
        pages = skimmed = labelled = lost = unlabelled = 0
        for path in sorted(folder.rglob("*.pdf")):
            try:
                pdf = open_pdf(path, path.name)
            except InputError:
                continue
            with pdf:
                numbers = [number for number in range(1, pdf.page_count + 1) if is_skimmed(pdf, number)]
                found = {number for number in numbers if has_table(pdf, number)}
            known = labelled_pages(path)
            pages, skimmed, labelled = (
                pages + pdf.page_count,
                skimmed + len(numbers),
                labelled + len(known & {*numbers}),
            )
            lost, unlabelled = lost + len(found & known), unlabelled + len(found - known)
        print(
            f"{folder.name}: {skimmed:,} of {pages:,} pages are skimmed, {labelled} of them with a labelled table. "
            f"Read closely, {lost} of those would give a table, and {unlabelled} of the others."
        )
        is_any_lost |= bool(lost)
    raise typer.Exit(is_any_lost)


def is_skimmed(pdf: Pdf, number: int) -> bool:
    try:
        return pdf.read(number, skim=True).is_prose
    except InputError:
        return False


def has_table(pdf: Pdf, number: int) -> bool:
    try:
        return bool(find_pieces(number, [pdf.read(number)], Options(stitch=False)).pieces)
    except InputError:
        return False


def labelled_pages(document: Path) -> set[int]:
    truth = document.with_suffix(".truth.json")
    return {table["page"] for table in json.loads(truth.read_text("utf-8"))["tables"]} if truth.exists() else set()


if __name__ == "__main__":
    typer.run(main)
