"""A form's fields give what was entered, whatever they draw."""

import pytest

from tests.pdfs import COLUMN_WIDTH, LEFT, TABLE, Builder, baseline, line, show, table, with_cell

X, Y = LEFT + 2 * COLUMN_WIDTH + 4, baseline(2) - 4
CHOICES = "/FT/Ch/Opt[[(1)(Approved)][(2)(Not approved)](Open)]"
ACCOUNT = "DE89 3704 0044 0532 0130 01 at the branch in Cologne"


def form(entries, drawn=None, content="", page=""):
    """One cell of the table is a field."""
    builder = Builder()
    if drawn is not None:
        resources = f"/Resources<</Font<</F {builder.fonts['F']}>>>>"
        entries += f"/AP<</N {builder.stream(drawn, f'/Subtype/Form/BBox[0 0 102 16]{resources}')}>>"
    field = builder.add(
        f"<</Type/Annot/Subtype/Widget/T(a)/DA(/Helv 10 Tf)/Rect[{X} {Y} {X + 102} {Y + 16}]{entries}>>"
    )
    builder.catalog = f"/AcroForm<</Fields[{field}]>>"
    return builder.page(table(with_cell(2, 2, "")) + content, f"/Annots[{field}]{page}").save()


@pytest.mark.parametrize(
    ("entries", "drawn", "text"),
    [
        pytest.param(f"{CHOICES}/Ff 131072/V(2)", show(2, 4, "Not approved"), "Not approved", id="drop-down"),
        pytest.param(f"{CHOICES}/Ff 131072/V(2)", None, "Not approved", id="drop-down never drawn"),
        pytest.param(f"{CHOICES}/Ff 393216/V(Other)", None, "Other", id="typed into a drop-down"),
        pytest.param(f"{CHOICES}/Ff 2097152/V[(1)(Open)]", show(2, 4, "Approved"), "Approved, Open", id="list"),
        pytest.param(CHOICES, show(2, 4, "Approved"), "", id="list with nothing chosen"),
        pytest.param(f"/FT/Tx/V({ACCOUNT})", show(2, 4, ACCOUNT), ACCOUNT, id="too long"),
        pytest.param(f"/FT/Tx/Q 2/V({ACCOUNT})", None, ACCOUNT, id="too long and flush right"),
        pytest.param(f"/FT/Tx/Ff 4096/V({ACCOUNT})", None, ACCOUNT, id="too many lines"),
        pytest.param("/FT/Tx/V(310.25)", show(2, 4, "99.00"), "310.25", id="drawn before it changed"),
        pytest.param("/FT/Tx/V(310.25)", "", "310.25", id="drawn before it was filled"),
        pytest.param("/FT/Tx/V(0.125)/AA<</F<</S/JavaScript>>>>", show(2, 4, "12.5%"), "12.5%", id="formatted"),
        pytest.param("/FT/Tx/V<FEFF05E905DC05D505DD002000310032>", show(2, 4, "?"), "שלום 12", id="Hebrew"),
        pytest.param("/FT/Tx/Ff 8192/V(secret)", show(2, 4, "******"), "******", id="password"),
        pytest.param("/FT/Tx/F 2/V(310.25)", None, "", id="hidden"),
        pytest.param("/FT/Btn/Ff 65536", show(2, 4, "Reset"), "", id="button"),
    ],
)
def test_a_field(extracted, entries, drawn, text):
    assert extracted(form(entries, drawn)) == with_cell(2, 2, text)


@pytest.mark.parametrize("page", ["", "/Rotate 90"])
def test_a_box_for_each_digit_is_one_cell(extracted, read, page):
    teeth = "".join(line(X + 17 * n, Y, X + 17 * n, Y + 16) for n in range(1, 6))
    data = form("/FT/Tx/Ff 16777216/MaxLen 6/V(120561)", None, teeth, page)
    assert extracted(data) == with_cell(2, 2, "120561")
    assert len(read(data).rules) == len(TABLE) + len(TABLE[0]) + 2
