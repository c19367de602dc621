import pytest

from tests.pdfs import Builder, show


@pytest.mark.parametrize("as_form", [False, True])
@pytest.mark.parametrize(
    ("condition", "shows"),
    [
        ("/OCGs[{on} {off}]/P/AllOn", False),
        ("/OCGs[{on} {off}]", True),
        ("/OCGs[{on} {off}]/P/AnyOff", True),
        ("/OCGs[{on} {off}]/P/AllOff", False),
        ("/OCGs {off}/P/AllOff", True),
        ("/OCGs {off}", False),
        ("/VE[/And {on} {off}]", False),
        ("/VE[/Not {on}]", False),
        ("/OCGs {off}/VE[/Or {off}[/Not {off}]]", True),
        ("/VE {circle}", True),
    ],
)
def test_content_that_depends_on_several_layers(texts, condition, shows, as_form):
    builder = Builder()
    on, off = (builder.add(f"<</Type/OCG/Name({name})>>") for name in "ab")
    circle = builder.add("[/And" + f" {len(builder.objects) + 1} 0 R" * 9 + "]")
    builder.catalog = f"/OCProperties<</OCGs[{on} {off}]/D<</OFF[{off}]>>>>"
    layer = builder.add(f"<</Type/OCMD{condition.format(on=on, off=off, circle=circle)}>>")
    builder.resources = (
        f"/XObject<</X {builder.form(show(72, 600, 'maybe'), f'/OC {layer}')}>>/Properties<</L {layer}>>"
    )
    content = "/X Do" if as_form else f"/OC/L BDC {show(72, 600, 'maybe')} EMC"
    assert texts(builder.page(show(72, 700, "always") + content).save()) == ["always"] + ["maybe"] * shows
