"""What a conversion says of the corrections: that they were applied, and which of them can have no effect."""

from collections.abc import Iterator

from tabx.conversion.corrected.frames import holds, likest
from tabx.corrections.model import APART, Corrections, Found
from tabx.document import Box
from tabx.export.labels import counted, shortened
from tabx.pipeline.tables.reading import PageResult, Reading

NO_EFFECT = " has no effect: "


def no_effect(name: str, what: str, page: int, why: str) -> str:
    return f"In {name}, {what} on page {page}{NO_EFFECT}{why}."


def notices_on(found: Found, reading: Reading) -> list[str]:
    """Besides those that the pages have of their own. Pages that were not asked for are passed over."""
    if (corrections := found.corrections) is None:
        return [found.notice]
    idle = [
        no_effect(found.name, what, page, f"the document has {counted(reading.page_count, 'page')}")
        for page in corrections.pages
        if page > reading.page_count
        for what in _named(corrections.on(page))
    ]
    first = next((page.number for page in reading.pages if page.pieces), 0)
    is_from_the_start = [page.number for page in reading.pages[:first]] == list(range(1, first + 1))
    for page in reading.pages:
        own = _idle(corrections.on(page.number), page, is_first=is_from_the_start and page.number == first)
        idle += [no_effect(found.name, what, page.number, why) for what, why in own]
    if not (count := len(idle) + sum(NO_EFFECT in notice for page in reading.pages for notice in page.notices)):
        return [found.notice]
    has_others = sum(len(_named(corrections.on(page))) for page in corrections.pages) > count
    return idle + [f"The other corrections in {found.name} were applied."] * has_others


def _named(own: Corrections) -> list[str]:
    return [
        *("the table" for _ in own.tables),
        *("the deletion" for _ in own.no_tables),
        *(f'the text "{shortened(place.what)}"' for place in own.typed),
        *("the join" for _ in own.joins),
        *(f"the {said.key}" for said in own.stated),
        *("the kept doubt" for _ in own.kept),
    ]


def _idle(own: Corrections, page: PageResult, *, is_first: bool) -> Iterator[tuple[str, str]]:
    """What lies where a table was deleted or cut off is kept for its return, and is no mistake."""
    boxes, nowhere = [piece.table.bbox for piece in page.pieces], "there is no table at its place"

    def is_lost(box: Box) -> bool:
        areas = [plan.box for plan in own.tables] + [place.box for place in own.no_tables]
        return likest(boxes, box) is None and not any(holds(area, box) for area in areas)

    yield from ((f'the text "{shortened(place.what)}"', nowhere) for place in own.typed if is_lost(place.box))
    yield from ((f"the {said.key}", nowhere) for said in own.stated if is_lost(said.box))
    for seam in (seam for seam in own.joins if not seam.as_found):
        if is_lost(seam.box):
            yield "the join", nowhere
        elif is_first and seam.how != APART and likest(boxes, seam.box) == 0:
            yield "the join", "no table comes before it"
