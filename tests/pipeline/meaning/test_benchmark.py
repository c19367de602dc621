from benchmarks.filings import labelled_rows
from benchmarks.meaning import by_key, judge_rows
from tests.tables import printed

RULED = 'style="border-top:1pt solid"'
FILING = f"""<div>Sales were as follows (in millions):</div><table>
<tr><td></td><td colspan=2>June 30,</td></tr><tr><td></td><td>2024</td><td>2023</td></tr>
<tr><td>Sales:</td><td></td><td></td></tr>
<tr><td style="padding-left:9pt">Boats</td><td>6,412</td><td>5,873</td></tr>
<tr><td style="padding-left:9pt">Repairs</td><td>1,207</td><td>1,154</td></tr>
<tr><td>All sales</td><td {RULED}>7,619</td><td {RULED}>7,027</td></tr></table>"""
ROWS = "June 30,|2024|2023\nSales:\n  Boats|6,412|5,873\n  Repairs|1,207|1,154\nAll sales|7,619|7,027"


def test_the_markup_gives_roles_parents_periods_and_scales():
    boats, _, total = labelled_rows(FILING)
    assert (boats.role, boats.parent, total.role) == ("data", "sales", "total")
    assert (boats.periods, boats.scales) == (["2024-06-30", "2023-06-30"], [10**6] * 2)


def test_a_scale_that_was_not_read_counts_against_each_row():
    verdicts = list(judge_rows([printed(ROWS)], by_key(labelled_rows(FILING))))
    assert [kind for kind, right, _ in verdicts if not right] == ["scale", "all four"] * 3
