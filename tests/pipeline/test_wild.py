"""Facts that a reader can check on the pages of real documents."""

import pymupdf

import tabx


def column(table, col, first_row):
    return [cell for cell in table.cells if cell.col == col and cell.row >= first_row]


def test_a_wide_table_adds_up_to_its_totals(shared_data):
    (table,) = tabx.extract(shared_data / "wild/wide-with-totals.pdf").tables
    assert table.n_cols == 25
    for col in range(1, 25):
        *parts, total = (cell.value or 0 for cell in column(table, col, table.header_rows))
        assert sum(parts) == total
    assert total == 2_236_457
    assert table.warnings == []


def test_a_changed_digit_fails_the_check_of_totals(shared_data):
    with pymupdf.open(shared_data / "wild/wide-with-totals.pdf") as pdf:
        (box,) = pdf[0].search_for("71,137")
        middle = (box.y0 + box.y1) / 2
        pdf[0].add_redact_annot((box.x0, middle - 0.5, box.x1, middle + 0.5), fill=False)
        pdf[0].apply_redactions(images=0, graphics=0)
        pdf[0].insert_text((box.x0, box.y1 - box.height / 5), "71,737", fontsize=box.height * 0.8)
        (table,) = tabx.extract(pdf.tobytes()).tables
    assert 71_737 in [cell.value for cell in table.cells]
    assert table.warnings
    assert table.doubtful


def test_fifteen_pages_of_notices_are_one_table(shared_data):
    notices, summary = tabx.extract(shared_data / "wild/sixteen-pages.pdf").tables
    assert (notices.n_rows, notices.n_cols, len(notices.parts)) == (634, 7, 15)
    assert [part.page for part in summary.parts] == [15, 16]
    assert 53_454 in [cell.value for cell in summary.cells if cell.row == summary.n_rows - 1]


def test_prose_gives_nothing(shared_data):
    assert tabx.extract(shared_data / "wild/prose-only.pdf").tables == []
