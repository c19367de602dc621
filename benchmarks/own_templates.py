"""python -m benchmarks.own_templates FOLDER...: whether each document's own template reads it as tabx does without."""

import os
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from tabx import pipeline
from tabx.conversion.guided import Guided
from tabx.errors import TabxError
from tabx.export.json import to_json
from tabx.folders.search import SUFFIXES
from tabx.options import Options
from tabx.review.session import Session
from tabx.review.templating import Example, make_template
from tabx.templates.file import from_bytes, to_bytes


def outcome(path: Path) -> str:
    """Their whole JSON is compared, doubts included. The pages are read only once."""
    options = Options(ocr_models=Path(models) if (models := os.environ.get("TABX_OCR_MODELS")) else None)
    try:
        with Session(path, path.name, options) as session:
            example = Example.of(session, plain := session.whole())
        if not plain.tables:
            return "no table"
        options = replace(options, templates=(from_bytes(to_bytes(make_template([example]).template), "its own"),))
        again = pipeline.to_document(example.reading(), options, Guided(options))
    except TabxError as error:
        return f"OTHERWISE ({error})"
    return "alike" if to_json(again) == to_json(plain) else "OTHERWISE"


def main(folders: Annotated[list[Path], typer.Argument(exists=True, file_okay=False)]) -> None:
    for folder in folders:
        outcomes = {path.name: outcome(path) for path in sorted(folder.iterdir()) if path.suffix.lower() in SUFFIXES}
        print(f"{folder.name:12}", *(f"{said}: {count}" for said, count in Counter(outcomes.values()).items()))
        for name in (name for name, said in outcomes.items() if said.startswith("OTHERWISE")):
            print(f"    {name}")


if __name__ == "__main__":
    typer.run(main)
