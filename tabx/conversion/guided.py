"""Applies a document's corrections, and then the template that it fits, as the pipeline asks for them."""

from collections.abc import Sequence
from dataclasses import replace

from tabx.conversion.corrected.pages import correct_page, frames_on
from tabx.conversion.corrected.settled import Settled
from tabx.conversion.templated.fitting import Fit
from tabx.document import Document, Doubt, Table
from tabx.options import Options
from tabx.page import Page
from tabx.pipeline.guidance import Guidance
from tabx.pipeline.pages import InputFile
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.reading import PageResult, Reading


class Guided(Guidance):
    def __init__(self, options: Options, fit: Fit | None = None) -> None:
        self.options, self.fit = options, fit
        self.settled = Settled(options.corrections) if options.corrections else None
        self.locale = fit.template.locale if fit else None

    def amend_page(self, found: PageResult, parts: Sequence[Page], file: InputFile) -> PageResult:
        corrections = self.options.corrections
        if not corrections or found.number not in corrections.pages:
            return found
        frames = frames_on(file, found.number, parts, self.options)
        pieces, notices = correct_page(found.pieces, found.notices, frames, found.number, self.options)
        return replace(found, pieces=pieces, notices=notices, cleared=corrections.no_tables_on(found.number))

    def tables(self, joined: list[Joined], reading: Reading) -> list[Table]:
        if found := self.options.found_corrections:
            reading.notices = [found.notice, *reading.notices]
        if self.fit and self.fit.template.tables:
            return self.fit.gather(reading.pieces, reading.notices, stitch=self.options.stitch)
        return [each.table for each in joined]

    def amend_values(self, document: Document) -> None:
        for table in document.tables:
            if self.fit:
                self.fit.hold_to_types(table, self.options.locale or self.locale)

    def amend_warnings(self, table: Table) -> None:
        if self.settled:
            self.settled.drop_warnings(table)

    def is_settled(self, doubt: Doubt) -> bool:
        return self.settled is not None and self.settled.has(doubt)
