"""What a worker does. A short document is one step; a long one is a step for each run of pages, and one to finish."""

import pickle
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from tabx.conversion import convert
from tabx.conversion.result import Recipe, Result, document_to_result
from tabx.conversion.unforeseen import explained
from tabx.errors import TabxError
from tabx.options import Options, PageRanges, Source

PAGES_PER_STEP = 10


class Whole(NamedTuple):
    result: Result
    pages: int


@dataclass(frozen=True, slots=True)
class Long:
    """These pages are too many for one step."""

    pages: list[int]

    def runs(self) -> list[list[int]]:
        return [self.pages[start : start + PAGES_PER_STEP] for start in range(0, len(self.pages), PAGES_PER_STEP)]


class Attempt(NamedTuple):
    value: Whole | Long | bytes | Result | TabxError
    seconds: float


Step = Callable[..., Whole | Long | bytes | Result]


def attempt(step: Step, source: object, name: str, *arguments: object) -> Attempt:
    start = time.monotonic()
    try:
        with explained(name):
            return Attempt(step(source, name, *arguments), time.monotonic() - start)
    except TabxError as error:
        return Attempt(error, time.monotonic() - start)


def chosen_pages(source: Source, name: str, options: Options) -> list[int]:
    from tabx.pipeline.pages import open_input, pages_to_read

    with open_input(source, name, options) as opened:
        return pages_to_read(opened, options)


def begin(source: Source, name: str, recipe: Recipe) -> Whole | Long:
    pages = chosen_pages(source, name, recipe.options)
    if len(pages) > PAGES_PER_STEP:
        return Long(pages)
    return Whole(document_to_result(convert.extract(source, name, recipe.options), name, recipe), len(pages))


def read_run(source: Source, name: str, recipe: Recipe, pages: list[int]) -> bytes:
    """Pickled, since the process that hands out the steps only passes it on."""
    return pickle.dumps(convert.read_pieces(source, name, replace(recipe.options, pages=PageRanges.of(pages))))


def finish(readings: list[bytes], name: str, recipe: Recipe) -> Result:
    document = convert.to_document([pickle.loads(reading) for reading in readings], recipe.options)
    return document_to_result(document, name, recipe)
