"""What a folder run is asked to do."""

import json
import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path

from tabx.combine import stored
from tabx.conversion.corrections import corrections_digest
from tabx.conversion.result import Recipe
from tabx.folders.kept_templates import template_digest
from tabx.folders.search import Patterns, common_root, relative
from tabx.options import Options
from tabx.workers.options import WorkerOptions

_NOT_IN_THE_OUTPUTS = ("password", "limits", "ocr_models", "corrections_folder", "templates")


@dataclass(frozen=True, kw_only=True)
class Request:
    folders: Sequence[Path]
    output: Path
    recipe: Recipe
    workers: WorkerOptions
    patterns: Patterns
    force: bool
    retry_failed: bool
    reconvert: bool
    arguments: Sequence[str] = ()
    """Of the command line that asks for it."""

    @cached_property
    def root(self) -> Path:
        return common_root(self.folders)

    @cached_property
    def root_from_output(self) -> str:
        """Relative, so that the two folders can move together."""
        return relative(os.path.realpath(self.root), os.path.realpath(self.output))

    @cached_property
    def options(self) -> str:
        """What decides an input's outputs. Defaults are left out, so that a new option reconverts nothing."""
        recipe = self.recipe
        chosen = {name: value for name, value in _chosen(recipe.options).items() if name not in _NOT_IN_THE_OUTPUTS}
        if recipe.min_confidence:
            chosen["min_confidence"] = recipe.min_confidence
        if recipe.match:
            chosen["match"] = recipe.match.pattern
        if recipe.options.templates:
            chosen["templates"] = list(map(template_digest, recipe.options.templates))
        made = {"combine": stored.FORMAT_VERSION} if recipe.combined else json.loads(self.writing)
        return json.dumps(chosen | made, sort_keys=True)

    def options_for(self, path: str, sha256: str) -> str:
        """With what stands for the input's corrections, if it has any."""
        own = corrections_digest(self.root / path, sha256, self.recipe.options.corrections_folder)
        return json.dumps(json.loads(self.options) | {"corrections": own}, sort_keys=True) if own else self.options

    def is_current(self, options: str) -> bool:
        """Whether an input's recorded options are these, its corrections aside."""
        return options == self.options or without_corrections(self.as_now(options)) == self.options

    def as_now(self, options: str) -> str:
        """Recorded options as they would be recorded now. Tables of an older format do, but not for the long form."""
        if (
            options == self.options
            or self.recipe.writing.tidy
            or "combine" not in (recorded := json.loads(options or "{}"))
        ):
            return options
        return json.dumps(recorded | {"combine": max(recorded["combine"], stored.FORMAT_VERSION)}, sort_keys=True)

    @cached_property
    def writing(self) -> str:
        """The options that decide how tables are written, and not how they are read."""
        formats = self.recipe.formats
        return json.dumps(self.recipe.writing.chosen(formats) | {"to": sorted(formats)}, sort_keys=True)

    @property
    def formats(self) -> Sequence[str]:
        """Those of each input's own outputs."""
        return [stored.FORMAT] if self.recipe.combined else self.recipe.formats

    @cached_property
    def limits(self) -> str:
        """These decide only whether an input fails."""
        return json.dumps(asdict(self.recipe.options.limits) | {"timeout_s": self.workers.timeout_s}, sort_keys=True)


def without_corrections(options: str) -> str:
    return json.dumps({k: v for k, v in json.loads(options or "{}").items() if k != "corrections"}, sort_keys=True)


def _chosen(options: Options) -> dict[str, object]:
    defaults = asdict(Options())
    return {name: value for name, value in asdict(options).items() if value != defaults[name]}
