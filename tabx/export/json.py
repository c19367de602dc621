"""JSON: everything that is known about the tables. Within one format version, keys are only ever added."""

import json
from dataclasses import asdict
from datetime import date

from tabx.document import Box, Cell, Document, Doubt, Table

FORMAT_VERSION = 1
STEPS_A_POINT = 100
CONFIDENCE_DECIMALS = 4


def to_json(document: Document) -> str:
    content = {
        "format_version": FORMAT_VERSION,
        "name": document.name,
        "page_count": document.page_count,
        "skipped": [{"page": page.page, "reason": page.reason, "message": page.message} for page in document.skipped],
        "damage": document.damage,
        "notices": document.notices,
        "tables": [table_content(table) for table in document.tables],
    }
    return json.dumps(content, ensure_ascii=False, allow_nan=False) + "\n"


def table_content(table: Table) -> dict[str, object]:
    return {
        "page": table.page,
        "bbox": _box(table.bbox),
        "parts": [{"page": part.page, "bbox": _box(part.bbox)} for part in table.parts],
        "n_rows": table.n_rows,
        "n_cols": table.n_cols,
        "header_rows": table.header_rows,
        "title": table.title,
        "heading": table.heading,
        "caption": table.caption,
        "notes": table.notes,
        "confidence": round(float(table.confidence), CONFIDENCE_DECIMALS),
        "doubtful": bool(table.doubtful),
        "warnings": table.warnings,
        "doubts": [_doubt(doubt) for doubt in table.doubts],
        "rows": list(map(asdict, table.rows)),
        "columns": list(map(asdict, table.columns)),
        "cells": [cell_content(cell) for cell in table.cells],
    }


def cell_content(cell: Cell) -> dict[str, object]:
    """Few cells have the last keys, so the others go without."""
    rare = {"period": cell.period, "unit": cell.unit, "scale": cell.scale, "struck": cell.struck}
    rare["why_text"] = cell.why_text
    return {
        "row": cell.row,
        "col": cell.col,
        "rowspan": cell.rowspan,
        "colspan": cell.colspan,
        "text": cell.text,
        "value": cell.value.isoformat() if isinstance(cell.value, date) else cell.value,
        "page": cell.page,
        "bbox": _box(cell.bbox),
        "confidence": round(float(cell.confidence), CONFIDENCE_DECIMALS),
        **{key: value for key, value in rare.items() if value},
    }


def _doubt(doubt: Doubt) -> dict[str, object]:
    other = doubt.other
    return {
        "kind": doubt.kind,
        "message": doubt.message,
        "rows": doubt.rows,
        "columns": doubt.columns,
        "page": doubt.page,
        "box": _box(doubt.box),
        "chance": round(float(doubt.chance), CONFIDENCE_DECIMALS),
        "other": other and {"action": other.action, "box": _box(other.box), "texts": other.texts},
    }


def _box(box: Box) -> list[float]:
    return [round(edge * STEPS_A_POINT) / STEPS_A_POINT for edge in box]
