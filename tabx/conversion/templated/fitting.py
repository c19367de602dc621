"""Chooses the template that a document fits, and the tables that it wants; or says why it fits none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from tabx.conversion.templated.areas import area_faults, boxed_pages
from tabx.conversion.templated.choosing import Choice, choose, nearest
from tabx.conversion.templated.following import Follower
from tabx.conversion.templated.headers import Kinds, with_names
from tabx.conversion.templated.rows import regrouped
from tabx.conversion.templated.types import type_faults
from tabx.errors import MisfitError
from tabx.options import Options
from tabx.pipeline.meaning.titles import name_tables
from tabx.pipeline.tables.furniture import Furniture
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.reading import Reading
from tabx.pipeline.tables.stitch import stitch
from tabx.templates.model import RowRule, Template

REMEDY = "Convert it without --template, or give a template of its own as well"


@dataclass(slots=True)
class Fit:
    template: Template
    tables: list[tuple[Joined, Kinds]] = field(default_factory=list)
    others: list[Joined] = field(default_factory=list)
    """They are not wanted, but still tell how the document writes its numbers, and what its tables are called."""
    notices: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def in_order(self, found: Sequence[Joined]) -> list[Joined]:
        """Its tables among the others, as all were found."""
        places = {(each.table.page, each.table.bbox): i for i, each in enumerate(found)}
        every = [*(each for each, _ in self.tables), *self.others]
        return sorted(every, key=lambda each: (each.table.page, places.get((each.table.page, each.table.bbox), -1)))


def best_fit(joined: list[Joined], reading: Reading, options: Options) -> Fit:
    """Of several, the one that names the most columns. Pages that could not be read may hold what is missing."""
    joined = joined if options.stitch else stitch(reading.pages)
    name_tables([each.table for each in joined], reading.headings)
    fits = [
        _of_areas(template, reading, options) if template.areas else fit_of(template, joined, reading, options)
        for template in options.templates
    ]
    if sound := [fit for fit in fits if not fit.faults]:
        return max(sound, key=lambda fit: len({kind for _, kinds in fit.tables for kind in kinds if kind}))
    if reading.skipped and not any(fit.tables for fit in fits):
        return Fit(options.templates[0])
    causes = "; nor ".join(f"{fit.template.name}: {fit.faults[0]}" for fit in fits)
    raise MisfitError(reading.name, f"does not fit {causes}", REMEDY)


def fit_of(template: Template, joined: list[Joined], reading: Reading, options: Options) -> Fit:
    """If it wants no whole printed sheet, it may want some of its pages."""
    fit = _fit_of(template, joined, reading, options)
    if fit.faults and any(map(_is_a_sheet, joined)):
        parts = ([Joined.alone(p.piece) for p in each.pieces] if _is_a_sheet(each) else [each] for each in joined)
        return min(fit, _fit_of(template, list(chain(*parts)), reading, options), key=lambda each: bool(each.faults))
    return fit


def _is_a_sheet(joined: Joined) -> bool:
    return any(each.columns[0] != 0 for each in joined.pieces)


def _fit_of(template: Template, joined: list[Joined], reading: Reading, options: Options) -> Fit:
    fit, furniture, locale = Fit(template), Furniture(reading.pages), options.locale or template.locale
    choices, taken = choose(template, joined, furniture), set[int]()
    for choice in choices:
        if id(choice.found) in taken:
            continue
        taken.add(id(choice.found))
        if choice.wanted.runs_on:
            rivals = {id(other.found) for other in choices if other.wanted is not choice.wanted}
            later = [each for each in joined if id(each) not in taken and id(each) not in rivals]
            taken.update(map(id, Follower(choice.grown(), furniture, fit.notices).follow(later)))
        table = _whole(choice, locale)
        fit.faults += type_faults(table.table, choice.kinds, locale)
        fit.notices += _column_notices(choice, template)
        parts = [table] if options.stitch else [Joined.alone(each.piece) for each in table.pieces]
        fit.tables += [(part, choice.kinds) for part in parts]
    if not options.stitch:
        fit.tables.sort(key=lambda each: each[0].table.page)
    fit.others = [each for each in joined if id(each) not in taken]
    for wanted in template.tables:
        if any(choice.wanted is wanted for choice in choices):
            continue
        if wanted.optional and choices:
            fit.notices.append(f"It has no table {wanted.description}, which {template.name} takes if there is one.")
        else:
            fault = f"expected a table {wanted.description}, and found {nearest(wanted, fit.others, furniture)}"
            fit.faults.insert(len(fit.faults) * wanted.optional, fault)
    fit.notices += [
        f"A corrected table on page {each.table.page} is left out, since {template.name} does not name it."
        for each in fit.others
        if each.pieces[0].piece.is_fixed
    ]
    return fit


def _whole(choice: Choice, locale: str | None) -> Joined:
    wanted, kinds = choice.wanted, choice.kinds
    if rule := wanted.rows:
        keys = tuple(col for col, kind in enumerate(kinds) if any(kind is wanted.columns[key] for key in rule.keys))
        choice.grown().pieces = regrouped(choice.grown(), RowRule(rule.begin, keys), kinds, locale)
    joined = choice.growing.joined() if choice.growing else choice.found
    return replace(joined, table=with_names(replace(joined.table, header_rows=choice.header_rows), wanted, kinds))


def _column_notices(choice: Choice, template: Template) -> Iterator[str]:
    if None in choice.kinds:
        names = choice.found.table.column_names()
        others = ", ".join(f'"{name}"' for name, kind in zip(names, choice.kinds, strict=True) if kind is None)
        yield f"The table on page {choice.found.table.page} has columns that {template.name} does not know: {others}."
    elif lacking := [each.header for each in choice.wanted.columns if not each.optional and each not in choice.kinds]:
        yield f'A table lacks columns that {template.name} has: "{" | ".join(lacking)}".'


def _of_areas(template: Template, reading: Reading, options: Options) -> Fit:
    pages, last = boxed_pages(template, reading, options), max(area.page for area in template.areas)
    tables: Sequence[Joined] = stitch(pages, options.stitch)
    fit = Fit(template, [(each, []) for each in tables], faults=area_faults(template, reading, options))
    fit.notices += [notice for page in pages for notice in page.notices]
    if reading.page_count > last and last + 1 in options.pages:
        fit.notices.append(f"It has {reading.page_count:,} pages, and {template.name} has no area after page {last}.")
    return fit
