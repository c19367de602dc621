import json

from tabx.document import Part, SkippedPage
from tabx.export.json import to_json
from tests.tables import column, document, sales


def test_the_whole_form():
    subject = column("1,204.50")
    subject.caption, subject.confidence = "Tabelle 1: Größe", 0.5
    subject.parts.append(Part(page=2, bbox=(1.004, 2, 3, 4)))
    subject.cells[1].page = 2
    skipped = [SkippedPage(page=3, reason="needs-ocr", message="is a scan")]
    cell = {"col": 0, "rowspan": 1, "colspan": 1, "confidence": 1}
    assert json.loads(to_json(document(subject, skipped=skipped))) == {
        "format_version": 1,
        "name": "report.pdf",
        "page_count": 9,
        "skipped": [{"page": 3, "reason": "needs-ocr", "message": "is a scan"}],
        "damage": None,
        "notices": [],
        "tables": [
            {
                "page": 1,
                "bbox": [0, 0, 80, 40],
                "parts": [{"page": 1, "bbox": [0, 0, 80, 40]}, {"page": 2, "bbox": [1, 2, 3, 4]}],
                "n_rows": 2,
                "n_cols": 1,
                "header_rows": 1,
                "title": None,
                "heading": None,
                "rows": [],
                "columns": [],
                "caption": "Tabelle 1: Größe",
                "notes": None,
                "confidence": 0.5,
                "doubtful": True,
                "doubts": [],
                "warnings": [],
                "cells": [
                    cell | {"row": 0, "text": "Amount", "value": None, "page": 1, "bbox": [0, 0, 80, 20]},
                    cell | {"row": 1, "text": "1,204.50", "value": 1204.5, "page": 2, "bbox": [0, 20, 80, 40]},
                ],
            }
        ],
    }


def test_a_date_is_an_iso_string():
    cells = json.loads(to_json(document(sales())))["tables"][0]["cells"]
    assert [cell["value"] for cell in cells if cell["col"] == 3] == [None, "2021-03-05", "2022-11-30", None]
