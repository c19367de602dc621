"""What a caller can choose about an extraction."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from tabx.document import Box
from tabx.errors import UsageError
from tabx.languages import parse_language
from tabx.limits import Limits
from tabx.locales import conventions

if TYPE_CHECKING:
    from tabx.corrections.model import Corrections, Found
    from tabx.templates.model import Template

_PAGE_RANGE = re.compile(r"(\d{1,9})(?:(-)(\d{1,9})?)?")

Source = Path | bytes
"""An input: its path, or its content."""
OnPage = Callable[[int, int], None]
"""Takes the pages done and the pages to do."""

FilePath = str | os.PathLike[str]

OCR_MODES = ("auto", "always", "never")


@dataclass(frozen=True, slots=True)
class PageRanges:
    """Page numbers counted from 1, as inclusive ranges; an open end is None."""

    ranges: tuple[tuple[int, int | None], ...] = ((1, None),)

    def __contains__(self, number: int) -> bool:
        return any(first <= number and (last is None or number <= last) for first, last in self.ranges)

    def up_to(self, count: int) -> list[int]:
        return sorted({number for first, last in self.ranges for number in range(first, min(last or count, count) + 1)})

    @classmethod
    def of(cls, numbers: Sequence[int]) -> PageRanges:
        """Given in rising order."""
        is_unbroken = bool(numbers) and numbers[-1] - numbers[0] + 1 == len(numbers)
        return cls(((numbers[0], numbers[-1]),) if is_unbroken else tuple((number, number) for number in numbers))

    @classmethod
    def parse(cls, pages: str | int | Iterable[int], option: str = "--pages") -> PageRanges:
        """Read a selection such as "1,3-5,8-", one page number, or several."""
        text = str(pages) if isinstance(pages, str | int) else ",".join(map(str, pages))
        ranges = []
        for piece in text.split(","):
            match = _PAGE_RANGE.fullmatch(re.sub(r"\s*[-–]\s*", "-", piece.strip()))
            if match:
                first = int(match[1])
                last = int(match[3]) if match[3] else None if match[2] else first
                if first >= 1 and (last is None or last >= first):
                    ranges.append((first, last))
                    continue
            raise UsageError(option, f"{piece!r} is not a page or a rising range", "Count from 1, as in 1,3-5,8-")
        return cls(tuple(ranges))


@dataclass(frozen=True, slots=True)
class Area:
    """A box that holds one table on each of some pages."""

    pages: PageRanges
    bbox: Box

    @classmethod
    def parse(cls, text: str) -> Area:
        """Read "PAGES:x0,y0,x1,y1"."""
        remedy = "Give PAGES:x0,y0,x1,y1 in points from the top left, as in 2:72,100,540,380; tabx inspect prints these"
        pages, _, corners = text.partition(":")
        try:
            x0, y0, x1, y1 = (float(number) for number in corners.split(","))
        except ValueError:
            raise UsageError("--area", f"{text!r} is not pages and four numbers", remedy) from None
        if not (x0 < x1 and y0 < y1 and math.isfinite(x0 + y0 + x1 + y1)):
            raise UsageError("--area", f"{text!r} is not a box with x0 < x1 and y0 < y1", remedy)
        return cls(PageRanges.parse(pages, "--area"), (x0, y0, x1, y1))


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    pages: PageRanges = PageRanges()
    password: str | None = None
    areas: tuple[Area, ...] = ()
    locale: str | None = None
    stitch: bool = True
    recheck: bool = False
    ocr: str = "auto"
    ocr_models: Path | None = None
    lang: str | None = None
    limits: Limits = field(default_factory=Limits)
    templates: tuple[Template, ...] = ()
    corrections_folder: Path | None = None
    """None if corrections lie beside their documents."""
    found_corrections: Found | None = None
    """Those of the one input that these options are for."""

    @property
    def corrections(self) -> Corrections | None:
        return self.found_corrections.corrections if self.found_corrections else None


def parse_options(
    *,
    pages: str | int | Iterable[int] | None,
    password: str | None,
    areas: str | Iterable[str],
    locale: str | None,
    stitch: bool,
    limits: Limits | None,
    recheck: bool,
    ocr: str,
    ocr_models: str | os.PathLike[str] | None,
    lang: str | None,
    templates: FilePath | Iterable[FilePath] = (),
    corrections: FilePath | None = None,
) -> Options:
    """Check what a user gave, before any input is opened."""
    if ocr not in OCR_MODES:
        raise UsageError("--ocr", f"{ocr!r} is not a mode", f"Give one of {', '.join(OCR_MODES)}")
    models = ocr_models or os.environ.get("TABX_OCR_MODELS")
    if templates and areas:
        raise UsageError("--area", "does not go with --template", "Leave one of them out")
    if corrections and os.path.lexists(corrections) and not os.path.isdir(corrections):
        raise UsageError(
            "--corrections", f"{os.fspath(corrections)!r} is not a folder", "Name the folder that has them"
        )
    return Options(
        templates=_templates([templates] if isinstance(templates, str | os.PathLike) else list(templates)),
        corrections_folder=Path(corrections) if corrections else None,
        recheck=recheck,
        ocr=ocr,
        ocr_models=Path(models).absolute() if models else None,
        lang=None if lang is None else parse_language(lang),
        pages=PageRanges() if pages is None else PageRanges.parse(pages),
        password=password,
        areas=tuple(map(Area.parse, [areas] if isinstance(areas, str) else areas)),
        locale=None if locale is None else conventions(locale).name,
        stitch=stitch,
        limits=limits or Limits(),
    )


def parse_pattern(pattern: str | re.Pattern[str]) -> re.Pattern[str]:
    text, flags = (pattern, 0) if isinstance(pattern, str) else (pattern.pattern, pattern.flags)
    try:
        return re.compile(text, flags | re.IGNORECASE)
    except (re.error, OverflowError, RecursionError) as error:
        remedy = (
            r'Give words, as in "balance sheet|cash flows", and put a \ before any of ( ) [ * + ? that is meant as text'
        )
        raise UsageError("--match", f"{text!r} is not a regular expression ({error})", remedy) from None


def _templates(paths: list[FilePath]) -> tuple[Template, ...]:
    if not paths:
        return ()
    from tabx.templates.file import load

    return tuple(map(load, paths))
