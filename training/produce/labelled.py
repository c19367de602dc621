"""Produced reports on disk: NAME.pdf, NAME.labels.json for training, and NAME.truth.json for scoring."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from tabx.page import Page
from tabx.pipeline.detect.roles import Role
from tabx.pipeline.read import open_pdf
from training.labels import PLAIN, Label, Span, label_of, labelled
from training.produce.report import Exhibit, Report, label_index

LEAST_PRINTED_SHARE = 0.99


def produced_pages(folder: Path) -> Iterator[Page]:
    for path in sorted(folder.glob("*.labels.json")):
        stored = json.loads(path.read_text("utf-8"))
        labels = [Label(Role(role), table, span and Span(*span), header) for role, table, span, header in stored]
        yield from _read(path.with_name(path.name.replace(".labels.json", ".pdf")), labels)


def store(report: Report, pdf: Path, target: Path) -> bool:
    """Keep the report, unless the producer lost some of a table's cells off the page."""
    seen = {label_of([word]) for page in _read(pdf, report.labels) for word in page.words}
    printed = Counter(label.table for label in seen if label.span)
    exhibits = [block for block in report.blocks if isinstance(block, Exhibit)]
    if any(printed[number] < LEAST_PRINTED_SHARE * len(e.table.entries) for number, e in enumerate(exhibits, 1)):
        return False
    truth = [
        {
            "page": None,
            "header_rows": table.header_rows if table.header_known else None,
            "caption": table.caption,
            "notes": table.notes,
            "cells": [entry._asdict() for entry in table.entries],
        }
        for table in (exhibit.table for exhibit in exhibits)
    ]
    target.write_bytes(pdf.read_bytes())
    target.with_suffix(".truth.json").write_text(json.dumps({"tables": truth}), "utf-8")
    target.with_suffix(".labels.json").write_text(json.dumps(report.labels), "utf-8")
    return True


def _read(path: Path, labels: list[Label]) -> Iterator[Page]:
    known = dict(enumerate(labels))
    with open_pdf(path, path.name) as pdf:
        for page in map(pdf.read, range(1, pdf.page_count + 1)):
            yield replace(
                page, words=[labelled(word, known.get(label_index(word.color), PLAIN)) for word in page.words]
            )
