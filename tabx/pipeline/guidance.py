"""The places at which a person has a say, through corrections or a template. Here, nobody says anything."""

from collections.abc import Sequence

from tabx.document import Document, Doubt, Table
from tabx.page import Page
from tabx.pipeline.pages import InputFile
from tabx.pipeline.tables.joining import Joined
from tabx.pipeline.tables.reading import PageResult, Reading


class Guidance:
    locale: str | None = None
    has_whole_tables = True
    """The totals of a stretch of a table cannot be checked."""

    def amend_page(self, found: PageResult, parts: Sequence[Page], file: InputFile) -> PageResult:
        return found

    def tables(self, joined: list[Joined], reading: Reading) -> list[Table]:
        return [each.table for each in joined]

    def amend_values(self, document: Document) -> None:
        """Before the tables' meaning is read."""

    def amend_warnings(self, table: Table) -> None:
        """Before its doubts are weighed."""

    def is_settled(self, doubt: Doubt) -> bool:
        return False

    def chosen(self, document: Document) -> Document:
        return document


UNGUIDED = Guidance()
