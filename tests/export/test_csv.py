import csv
import io

import pandas
import pytest

from tabx.errors import UsageError
from tabx.export import ExportOptions, Format, stream
from tabx.export.options import parse_delimiter
from tests.tables import column, document, sales


def written(*tables, **options):
    return stream(document(*tables), Format.CSV, ExportOptions(**options))


def rows(*tables, **options):
    return list(csv.reader(io.StringIO(written(*tables, **options).decode(), newline="")))


def test_printed_text_under_one_header_line():
    assert rows(sales(caption="Table 1", notes="A note")) == [
        ["Region", "Sales / 2024", "Sales / Growth", "Opened"],
        ["North", "1,204.50", "12.5%", "2021-03-05"],
        ["", "(310.25)", "−4.0%", "2022-11-30"],
        ["South & <East>", "$7", "–", ""],
    ]


def test_plain_numbers_load_as_numbers():
    frame = pandas.read_csv(io.BytesIO(written(sales(), plain_numbers=True, repeat_spans=True)))
    assert frame["Sales / 2024"].tolist() == [1204.5, -310.25, 7]
    assert frame["Region"].tolist()[:2] == ["North", "North"]


def test_plain_numbers_have_no_exponent():
    assert rows(column("0.000012", "1.5E+20"), plain_numbers=True)[1:] == [["0.000012"], ["15" + "0" * 19]]


def test_delimiter_and_byte_order_mark():
    assert written(sales(), delimiter=parse_delimiter("tab"), bom=True).startswith(b"\xef\xbb\xbfRegion\tSales")


@pytest.mark.parametrize("text", ["", ";;", '"', "\n", "a"])
def test_bad_delimiters_are_refused(text):
    with pytest.raises(UsageError, match="--delimiter"):
        parse_delimiter(text)


@pytest.mark.parametrize(
    "text", ["=SUM(A1)", "@SUM(A1)", "+SUM(A1)", "-A1", "-1+2", "-2+3+cmd|x!A0", "\t=1", " =1", "+1-555-0100", "- item"]
)
def test_formulas_are_escaped_unless_raw(text):
    assert rows(column(text, name=text)) == [["'" + text]] * 2
    assert rows(column(text), raw=True)[1] == [text]


@pytest.mark.parametrize(
    "text", ["-", "--", "+/-", "-27.6 ± 3.5", "+5%", "-1,204.50", "-$5", "-1.2e-5", "-0.5**", "-0.5 (-1.2, 0.3)", "a=b"]
)
def test_signed_figures_are_left_alone(text):
    assert rows(column(text))[1] == [text]


def test_quotes_and_line_breaks_keep_the_grid():
    assert rows(column('a "b", c', "d\ne", "f\rg", ""))[1:] == [['a "b", c'], ["d\ne"], ["f\ng"], [""]]


def test_tables_in_one_stream_are_separated_by_a_blank_line():
    assert written(column("1"), column("2")) == b"Amount\n1\n\nAmount\n2\n"
