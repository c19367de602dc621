"""What is wrong with a document that did give a result, as errors that carry their exit codes."""

import re
from itertools import groupby

from tabx.document import Document, SkippedPage
from tabx.errors import SKIP_REASONS, DoubtError, InputError, TabxError
from tabx.export.labels import confidence_text, table_labels


def unread_parts(document: Document, name: str) -> list[TabxError]:
    """An error for each run of pages that gave no result for the same reason, and one for a file that is not whole."""
    errors: list[TabxError] = []
    ordered = enumerate(sorted(document.skipped, key=lambda page: page.page))
    for (_, reason, message), run in groupby(ordered, lambda at: (at[1].page - at[0], at[1].reason, _general(at[1]))):
        numbers = [page.page for _, page in run]
        pages = f"page {numbers[0]}" if len(numbers) == 1 else f"pages {numbers[0]}-{numbers[-1]}"
        errors.append(SKIP_REASONS[reason](f"{name}, {pages}", *_cause_and_remedy(message)))
    if document.damage:
        errors.append(InputError(name, *_cause_and_remedy(document.damage)))
    return errors


def _cause_and_remedy(message: str) -> tuple[str, str]:
    cause, _, remedy = message.rstrip(".").partition(". ")
    return cause, remedy or "Check the file"


def _general(skipped: SkippedPage) -> str:
    """The message without its page's number, so that it can stand for a run of pages."""
    return re.sub(rf"^page {skipped.page} | of page {skipped.page}\b", "", skipped.message)


def doubtful_tables(document: Document, name: str, min_confidence: float) -> list[TabxError]:
    """An error for each table that is less certain than asked. A total that does not add up counts as no confidence."""
    errors: list[TabxError] = []
    for table, label in zip(document.tables, table_labels(document), strict=True):
        causes = list(table.warnings) if min_confidence > 0 else []
        if table.confidence < min_confidence:
            causes.insert(0, f"confidence {confidence_text(table.confidence)} is under {min_confidence:g}")
        if causes:
            errors.append(DoubtError(f"{name}, table {label}", "; ".join(causes), "Check it with tabx review"))
    return errors
