from tabx.document import Cell, Part, Table
from tabx.templates.signature import best_pairs, is_more_of, likeness, signature_of

BOX = (0, 0, 1, 1)
INCOME, SPENDING = ["Rates", "Fees", "Grants"], ["Wages", "Rent", "Fuel"]


def pair_up(known, found):
    return best_pairs([[likeness(each, table) for each in known] for table in found])


def signature(header, labels, caption=None, page=1):
    width = max(2, len(header))
    rows = [header] * bool(header) + [[label, *["1.5"] * (width - 1)] for label in labels]
    cells = [Cell(row=r, col=c, text=t, bbox=BOX, page=page) for r, row in enumerate(rows) for c, t in enumerate(row)]
    parts = [Part(page=page, bbox=BOX)]
    return signature_of(Table(cells=cells, parts=parts, header_rows=int(bool(header)), caption=caption))


def test_periods_and_the_tables_number_may_vary():
    march = signature(["Item", "Mar 2019", "Change since 2018"], INCOME, "Table 2. Income in March")
    assert march == signature(["Item", "April 2020", "Change since 2019"], INCOME, "Table 3. Income in April")


def test_labels_tell_tables_of_one_header_apart_in_any_order():
    known = [signature(["Item", "Plan", "Actual"], labels) for labels in (INCOME, SPENDING)]
    assert pair_up(known, known[::-1]) == [1, 0]
    assert pair_up(known[:1], known[::-1]) == [None, 0]


def test_titles_tell_tables_of_the_same_labels_apart():
    month = signature(["Item", "May 2020", "Growth rate"], INCOME, "Income of the month")
    year = signature(["Item", "YTD 2020", "YTD growth rate"], INCOME, "Income, year to date", page=2)
    assert pair_up([month], [year]) == [None] and not is_more_of(month, year)


def test_a_table_is_known_with_a_further_column_without_a_header_or_with_other_rows():
    known = [
        signature(["Item", "Plan", "Actual"], INCOME),
        signature([], SPENDING),
        signature(["Day", "Sum"], ["1.2."]),
    ]
    found = [signature(["Day", "Sum"], ["3.4."]), signature([], SPENDING[:2])]
    assert pair_up(known, [*found, signature(["Item", "Plan", "Revised", "Actual"], INCOME)]) == [2, 1, 0]
