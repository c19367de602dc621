"""Get the tables out of PDFs.

>>> import tabx
>>> frame = tabx.extract("report.pdf", pages="3-5").tables[0].to_pandas()
"""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path

from tabx.document import Alternative, Cell, Document, Doubt, Part, SkippedPage, Table
from tabx.errors import (
    InputError,
    LimitError,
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
    "Document",
    "Doubt",
    "InputError",
    "LimitError",
    "Limits",
    "NeedsOcrError",
    "Part",
    "PasswordError",
    "SkippedPage",
    "SkippedPagesWarning",
    "Table",
    "TabxError",
    "UsageError",
    "WeightsError",
    "extract",
]


def extract(
    source: str | os.PathLike[str] | bytes,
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
) -> Document:
    """Read the tables of a PDF or an image, given by its path or its bytes.

    Args:
        pages: Counted from 1: "1,3-5,8-", one number, or several. By default all.
        password: Opens a locked PDF.
        areas: Boxes such as "2:72,100,540,380" that hold one table each, in place of detection.
        locale: Such as "de_DE"; settles how numbers and dates are read.
        stitch: Whether a table that runs over a page break comes out as one.
        recheck: Whether a further network looks at the pairs of cells that the decoder doubts.
        ocr: "auto" reads pixels only where a page has no usable text; "always" and "never" override that.
        ocr_models: A folder of OCR models, so that none are fetched. By default TABX_OCR_MODELS, if that is set.
        lang: The language of a scan, such as "ru"; needed only outside the Latin, Chinese and Japanese scripts.
        limits: Bounds on the size of the input.

    Raises:
        TabxError: The file cannot be read; or some pages cannot, and the others have no table.

    Warns:
        SkippedPagesWarning: Tables were found, but some may be missing: see `Document.skipped` and `.damage`.
    """
    from tabx.conversion import convert, document_errors
    from tabx.options import parse_options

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
    )
    if isinstance(source, bytes | bytearray | memoryview):
        name = "document"
        document = convert.extract(bytes(source), name, options)
    else:
        name = os.fspath(source)
        document = convert.extract(Path(source), name, options)
    for problem in document_errors.unread_parts(document, name):
        if not convert.has_result(document):
            raise problem
        warnings.warn(str(problem), SkippedPagesWarning, stacklevel=2)
    return document
