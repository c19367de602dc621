import pytest

from tabx.pipeline.meaning.values.numbers import COMMA, POINT, read_number


@pytest.mark.parametrize(
    ("text", "mark", "value", "number_format"),
    [
        ("0", POINT, 0, "0"),
        ("2024", POINT, 2024, "0"),
        ("1,204.50", POINT, 1204.5, "#,##0.00"),
        ("1.204,50", COMMA, 1204.5, "#,##0.00"),
        ("1 204,50", COMMA, 1204.5, "#,##0.00"),
        ("1\u202f204,50", COMMA, 1204.5, "#,##0.00"),
        ("1'204.50", POINT, 1204.5, "#,##0.00"),
        ("1’204.50", POINT, 1204.5, "#,##0.00"),
        ("12,34,567", POINT, 1234567, r"##\,##\,##0"),
        (".05", POINT, 0.05, "#.00"),
        ("0,204", COMMA, 0.204, "0.000"),
        ("(310.25)", POINT, -310.25, "0.00;(0.00)"),
        ("−7", POINT, -7, "0"),
        ("– 0.12", POINT, -0.12, "0.00"),
        ("310.25-", POINT, -310.25, "0.00;0.00-"),
        ("+5%", POINT, 0.05, "+0%;-0%"),
        ("12.5%", POINT, 0.125, "0.0%"),
        ("0.7 %", POINT, 0.007, '0.0" "%'),
        ("(4.1)%", POINT, -0.041, "0.0%;(0.0)%"),
        ("$ 1,204", POINT, 1204, '"$ "#,##0'),
        ("-$5.00", POINT, -5, '"$"0.00'),
        ("$(1,204)", POINT, -1204, '"$"#,##0;"$"(#,##0)'),
        ("1.204,50 €", COMMA, 1204.5, '#,##0.00" €"'),
        ("CHF 120", POINT, 120, '"CHF "0'),
        ("ZAR 1.50", POINT, 1.5, '"ZAR "0.00'),
        ("Rs. 1,500/-", POINT, 1500, '"Rs. "#,##0"/-"'),
        ("1.250,- €", COMMA, 1250, '#,##0",-"" €"'),
        ("Fr. 1’250.–", POINT, 1250, '"Fr. "#,##0".-"'),
        ("120:- kr", COMMA, 120, '0":-"" kr"'),
        ("US $5.10", POINT, 5.1, '"US $"0.00'),
        ("$5.10 CAD", POINT, 5.1, '"$"0.00" CAD"'),
        ("5,10 $ US", COMMA, 5.1, '0.00" $ US"'),
        ("R 1 250,00", COMMA, 1250, '"R "#,##0.00'),
        ("RM12.50", POINT, 12.5, '"RM"0.00'),
        ("S/ 12.50", POINT, 12.5, '"S/ "0.00'),
        ("1 250 руб.", COMMA, 1250, '#,##0" руб."'),
        ("12,50 Euro", COMMA, 12.5, '0.00" Euro"'),
        ("1,250원", POINT, 1250, '#,##0"원"'),
        ("1.20E-05", POINT, 1.2e-5, "0.00E+00"),
        ("3.1 × 10⁻⁴", POINT, 3.1e-4, "0.0E+00"),
        ("2×10^6", POINT, 2e6, "0E+00"),
        ("١٢٣٫٥", POINT, 123.5, "0.0"),
        ("１２３", POINT, 123, "0"),
        ("999999999999999", POINT, 999999999999999, "0"),
    ],
)
def test_reads_the_value_and_keeps_the_look(text, mark, value, number_format):
    number = read_number(text)
    assert (number.value(mark), number.styles[mark].number_format) == (value, number_format)


@pytest.mark.parametrize(
    "text",
    [
        *("", "-", "00417", "007.5", "0 123", "1234567890123456", "0.1234567890123456"),
        *("+14155552671", "+34 912 345 678", "(555) 123-4567", "555-1234", "555.123.4567", "020 7946 0958"),
        *("3-5", "3–5", "<0.001", "3.2 ± 0.4", "12³", "10³", "12^a", "12*", "1\ufffd4", "1/2", "12:30", "1."),
        *("(5", "5)", "-(5)", "--5", "$5%", "1,20,4", "12 34", "1,204.5.0", "1.204,500,1", "12E3", "1e-999"),
        *("R1", "R2.5", "1 RM", "Fr. -.50", "1.5,-", "5,-%", "$5 €", "$5 TOP"),
        *("2 × 12³", "TOP 10", "ABC 1.5", "12 kg", "nan", "inf", "1_000", "\ud800"),
    ],
)
def test_anything_else_is_no_number(text):
    assert read_number(text) is None


@pytest.mark.parametrize(("text", "ambiguous"), [("1.204", True), ("1,204", True), ("0.204", False), ("12", False)])
def test_knows_when_the_mark_matters(text, ambiguous):
    assert read_number(text).ambiguous is ambiguous
