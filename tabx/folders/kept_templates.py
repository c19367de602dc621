"""The templates of a folder's runs, kept under their hashes, so that its tables can be reviewed as they were read."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tabx.conversion.write import write_files
from tabx.folders.lock import STATE_FOLDER

if TYPE_CHECKING:
    from tabx.templates.model import Template

FOLDER = Path(STATE_FOLDER, "templates")
DIGEST_CHARS = 16


def template_digest(template: Template) -> str:
    """Of what it says, however its file is laid out or called."""
    from tabx.templates.file import to_bytes

    return hashlib.sha256(to_bytes(template)).hexdigest()[:DIGEST_CHARS]


def keep_templates(output: Path, templates: Sequence[Template]) -> None:
    if templates:
        from tabx.templates.file import to_bytes

        write_files(
            {output / FOLDER / f"{template_digest(each)}.json": to_bytes(each) for each in templates}, force=True
        )


def kept_template(output: Path, digest: str) -> Template:
    from tabx.templates.file import load

    return replace(load(output / FOLDER / f"{digest}.json"), name="its template")
