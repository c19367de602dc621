"""Convert one input. Only `save` touches the outputs, so the steps before it can run in another process."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from tabx import export
from tabx.conversion.inputs import Input
from tabx.conversion.write import write_files
from tabx.document import Document
from tabx.errors import OutputError
from tabx.options import OnPage, Options, Source


def extract(source: Source, name: str, options: Options, on_page: OnPage | None = None) -> Document:
    from tabx import pipeline

    return pipeline.run(source, name, options, on_page)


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
