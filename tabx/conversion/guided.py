"""Applies a document's corrections, and then the template that it fits, as the pipeline asks for them."""

from collections.abc import Sequence
from dataclasses import replace

from tabx.conversion.corrected.pages import correct_page, frames_on
from tabx.conversion.corrected.report import notices_on
from tabx.conversion.corrected.settled import Settled
from tabx.conversion.corrected.wholes import put_stated, put_typed, with_seams
from tabx.conversion.templated.areas import areas_on, with_boxes
from tabx.conversion.templated.fitting import Fit, best_fit
from tabx.conversion.templated.types import hold_to_types
from tabx.document import Document, Doubt, Table
from tabx.options import Options
from tabx.page import Page
from tabx.pipeline.guidance import Guidance
from tabx.pipeline.pages import InputFile
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.reading import PageResult, Reading


class Guided(Guidance):
    def __init__(self, options: Options) -> None:
        self.options = options
        self.settled = Settled(options.corrections) if options.corrections else None
        self.joined: list[Joined] = []
        """The tables that are wanted, with their pieces."""
        self.fit: Fit | None = None

    def amend_page(self, found: PageResult, parts: Sequence[Page], file: InputFile) -> PageResult:
        if areas_on(found.number, self.options):
            found = with_boxes(found, frames_on(file, found.number, parts, self.options), file, self.options)
        if not (corrections := self.options.corrections):
            return found
        if (own := corrections.on(found.number)).lays_out:
            found = correct_page(found, frames_on(file, found.number, parts, self.options), own, self.options)
        return with_seams(found, own.joins, stitch=self.options.stitch)

    def tables(self, joined: list[Joined], reading: Reading) -> list[Table]:
        if found := self.options.found_corrections:
            reading.notices = [*notices_on(found, reading), *reading.notices]
        every = joined
        if self.options.templates:
            self.fit = best_fit(joined, reading, self.options)
            self.locale, reading.notices = self.fit.template.locale, [*reading.notices, *self.fit.notices]
            joined, every = [each for each, _ in self.fit.tables], self.fit.in_order(joined)
        if corrections := self.options.corrections:
            for each in joined:
                put_typed(each)
            put_stated(joined, corrections)
        self.joined = joined
        return [each.table for each in every]

    def amend_values(self, document: Document) -> None:
        for joined, kinds in self.fit.tables if self.fit else ():
            hold_to_types(joined.table, kinds, self.options.locale or self.locale)

    def amend_warnings(self, table: Table) -> None:
        if self.settled:
            self.settled.drop_warnings(table)

    def is_settled(self, doubt: Doubt) -> bool:
        return self.settled is not None and self.settled.has(doubt)

    def chosen(self, document: Document) -> Document:
        return replace(document, tables=[each.table for each in self.joined])
