"""Get the tables out of PDFs.

>>> import tabx
>>> frame = tabx.extract("report.pdf", pages="3-5").tables[0].to_pandas()
"""

import os
import re
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from tabx.document import Alternative, Cell, Column, Document, Doubt, Part, Row, SkippedPage, Table
from tabx.errors import (
    InputError,
    LimitError,
    MisfitError,
    NeedsOcrError,
    PasswordError,
    SkippedPagesWarning,
    TabxError,
    UsageError,
    WeightsError,
)
from tabx.limits import Limits

__version__ = "0.1.0"
__all__ = [
    "Alternative",
    "Cell",
    "Column",
    "Document",
    "Doubt",
    "InputError",
    "LimitError",
    "Limits",
    "MisfitError",
    "NeedsOcrError",
    "Part",
    "PasswordError",
    "Row",
    "SkippedPage",
    "SkippedPagesWarning",
    "Table",
    "TabxError",
    "UsageError",
    "WeightsError",
    "extract",
]


def extract(
    source: str | os.PathLike[str] | bytes | BinaryIO,
    *,
    pages: str | int | Iterable[int] | None = None,
    password: str | None = None,
    areas: str | Iterable[str] = (),
    locale: str | None = None,
    stitch: bool = True,
    recheck: bool = False,
    ocr: str = "auto",
    ocr_models: str | os.PathLike[str] | None = None,
    lang: str | None = None,
    limits: Limits | None = None,
    template: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None = None,
    corrections: str | os.PathLike[str] | None = None,
    match: str | re.Pattern[str] | None = None,
) -> Document:
    """Read the tables of a PDF or an image, given by its path, its bytes or an open binary file.

    Args:
        pages: Counted from 1: "1,3-5,8-", one number, or several. By default all.
        password: Opens a locked PDF.
        areas: Boxes such as "2:72,100,540,380" that hold one table each, in place of detection.
        locale: Such as "de_DE"; settles how numbers and dates are read.
        stitch: Whether a table that runs over a page break comes out as one.
        recheck: Whether a further network looks at the rendered page where the others doubt a line or a merge.
        ocr: "auto" reads pixels only where a page has no usable text; "always" and "never" override that.
        ocr_models: A folder of OCR models, so that none are fetched. By default TABX_OCR_MODELS, if that is set.
        lang: The language of a scan, such as "ru"; needed only outside the Latin, Chinese and Japanese scripts.
        limits: Bounds on the size of the input.
        template: The file of a template, tabx's or Tabula's; or several, of which the one that fits is taken.
        corrections: The folder that has what `tabx review` saved. By default a file beside the document is applied.
        match: A regular expression. Only the tables are kept whose title, caption or header it matches, in any case.
            If there are none, `Document.notices` names the nearest titles.

    Raises:
        MisfitError: The file fits none of the templates.
        TabxError: The file cannot be read; or some pages cannot, and the others have no table.

    Warns:
        SkippedPagesWarning: Tables were found, but some may be missing: see `Document.skipped` and `.damage`.
    """
    from tabx.conversion import convert, document_errors, inputs
    from tabx.conversion.corrections import with_corrections
    from tabx.conversion.matching import matching
    from tabx.export.names import with_origins
    from tabx.options import parse_options, parse_pattern

    options = parse_options(
        pages=pages,
        password=password,
        areas=areas,
        locale=locale,
        stitch=stitch,
        recheck=recheck,
        ocr=ocr,
        ocr_models=ocr_models,
        lang=lang,
        limits=limits,
        templates=template or (),
        corrections=corrections,
    )
    pattern = None if match is None else parse_pattern(match)
    content, name = inputs.named_source(source, options.limits)
    before = inputs.stamp(path := content if isinstance(content, Path) else None)
    document = convert.extract(content, name, with_corrections(content, options))
    if change := inputs.changed_since(before, path, name):
        raise change
    document = matching(document, pattern) if pattern else with_origins(document)
    for problem in document_errors.unread_parts(document, name):
        if not convert.has_result(document):
            raise problem
        warnings.warn(str(problem), SkippedPagesWarning, stacklevel=2)
    return document
