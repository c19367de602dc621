"""Convert one input. Only `save` touches the outputs, so the steps before it can run in another process."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tabx import export
from tabx.conversion.inputs import Input
from tabx.conversion.write import write_files
from tabx.document import Document
from tabx.errors import OutputError
from tabx.options import OnPage, Options, PageRanges, Source

if TYPE_CHECKING:
    from tabx.pipeline.guidance import Guidance
    from tabx.pipeline.tables.reading import Reading


def extract(source: Source, name: str, options: Options, on_page: OnPage | None = None) -> Document:
    return to_document([read_pieces(source, name, options, on_page)], options)


def read_pieces(source: Source, name: str, options: Options, on_page: OnPage | None = None) -> Reading:
    from tabx import pipeline

    named = sorted({area.page for each in options.templates for area in each.areas if area.page in options.pages})
    if named and all(template.areas for template in options.templates):
        options = replace(options, pages=PageRanges.of(sorted({options.pages.ranges[0][0], *named})))
    return pipeline.read_pieces(source, name, options, on_page, _guidance(options))


def to_document(runs: Sequence[Reading], options: Options) -> Document:
    """The runs of pages are of one document, in order."""
    from tabx import pipeline

    return pipeline.to_document(pipeline.Reading.of_runs(runs), options, _guidance(options))


def _guidance(options: Options) -> Guidance:
    """What corrections and templates need is imported only where there are any."""
    if options.found_corrections or options.templates:
        from tabx.conversion.guided import Guided

        return Guided(options)
    from tabx.pipeline.guidance import UNGUIDED

    return UNGUIDED


def has_result(document: Document) -> bool:
    """False where an empty list of tables would be a guess, because pages could not be read."""
    return bool(document.tables) or document.complete


def render(document: Document, formats: Sequence[export.Format], options: export.ExportOptions) -> dict[str, bytes]:
    """The content of each output, by the end of its name."""
    if not has_result(document):
        return {}
    return {ending: content for to in formats for ending, content in export.files(document, to, options)}


def save(item: Input, outputs: Mapping[str, bytes], *, force: bool) -> list[Path]:
    contents = {item.output(ending): content for ending, content in outputs.items()}
    if item.path and os.path.realpath(item.path) in map(os.path.realpath, contents):
        raise OutputError(item.name, "would be replaced by its own output", "Choose another folder with -o")
    write_files(contents, force=force)
    return list(contents)
