from tabx.conversion.document_errors import doubtful_tables, unread_parts
from tabx.document import SkippedPage
from tests.tables import document, sales


def test_a_line_for_each_run_of_unread_parts():
    scans = [
        SkippedPage(page=page, reason="needs-ocr", message=f"page {page} is a scan. Use OCR.") for page in (2, 3, 4, 7)
    ]
    torn = SkippedPage(page=8, reason="damaged", message="is cut off. Fetch it again.")
    errors = unread_parts(document(skipped=[*scans, torn]), "r.pdf")
    assert [(str(error), error.exit_code) for error in errors] == [
        ("r.pdf, pages 2-4: is a scan. Use OCR.", 5),
        ("r.pdf, page 7: is a scan. Use OCR.", 5),
        ("r.pdf, page 8: is cut off. Fetch it again.", 3),
    ]


def test_a_file_that_is_not_whole_fails_although_its_pages_read_well():
    (error,) = unread_parts(document(sales(), damage="is cut short. Fetch it again."), "r.pdf")
    assert (str(error), error.exit_code) == ("r.pdf: is cut short. Fetch it again.", 3)


def test_min_confidence_catches_low_confidence_and_wrong_totals():
    subject = document(sales(confidence=0.9), sales(confidence=0.89), sales(warnings=["a total is off"]))
    assert [error.name for error in doubtful_tables(subject, "r", 0.9)] == ["r, table p001-t2", "r, table p001-t3"]
    assert doubtful_tables(subject, "r", 0) == []
