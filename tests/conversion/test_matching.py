import pytest

from tabx.conversion.matching import matching
from tabx.export.labels import table_labels
from tabx.options import parse_pattern
from tests.tables import document, sales, table

ROWS = [["Item", "Sum"], ["Balance sheet total", "12"]]


def found(pattern):
    titles = ["CONSOLIDATED BALANCE\u00a0SHEETS", "Cash ﬂows", "Shareholders’ equity", "Income", "Größen"]
    tables = [*(table(ROWS, title=title) for title in titles), sales(caption="Table 9")]
    return matching(document(*tables), parse_pattern(pattern))


@pytest.mark.parametrize(
    ("pattern", "numbers"),
    [("balance sheet|cash flows", [1, 2]), ("holders' eq", [3]), ("GRÖß", [5]), ("table 9", [6]), ("^growth$", [6])],
)
def test_title_caption_and_header_count_and_each_table_keeps_its_label(pattern, numbers):
    assert table_labels(found(pattern)) == [f"p001-t{number}" for number in numbers] and not found(pattern).notices


def test_where_nothing_matches_the_nearest_titles_are_named():
    (notice,) = found("cashflow|nothing").notices
    assert notice.startswith('no table matches "cashflow|nothing"; the nearest titles are "Cash ﬂows", "')
