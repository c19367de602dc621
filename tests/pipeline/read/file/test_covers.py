import pymupdf
import pytest

import tabx
from tabx.pipeline.read import open_pdf
from tests.pdfs import TABLE, Builder, make_pdf, show, table

COVER = show(72, 700, "For the best experience, open this package in a viewer that shows attachments.")


def with_files(content, *names, declared=False, on_page=False):
    document = pymupdf.open("pdf", make_pdf(content))
    for name in names:
        if on_page:
            document[0].add_file_annot((72, 200), make_pdf(table()), name)
        else:
            document.embfile_add(name, make_pdf(table()), filename=name)
    if declared:
        document.xref_set_key(document.pdf_catalog(), "Collection", "<</View/D>>")
    return document.tobytes()


def damage(data):
    with open_pdf(data, "test.pdf") as pdf:
        return pdf.damage


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(with_files(COVER, "March.xlsx", declared=True), id="declared"),
        pytest.param(with_files(COVER, "March.PDF"), id="a bare cover"),
        pytest.param(with_files("", "March.pdf"), id="a blank cover"),
        pytest.param(with_files(COVER, "March.pdf", on_page=True), id="pinned to the page"),
    ],
)
def test_a_portfolio_names_its_attachments_and_the_remedy(data):
    with pytest.raises(tabx.InputError, match=r"attachments \(March\.\w+\).*pdfdetach") as raised:
        tabx.extract(data)
    assert raised.value.exit_code == 3


def test_many_and_odd_names_stay_one_short_line():
    error = damage(with_files(COVER, "a\x1b[2J\n. b.pdf", "b" * 500, "c.pdf", "d.pdf", "e.pdf", declared=True))
    assert "and 2 more" in error.cause
    assert error.cause.isprintable() and ". " not in error.cause and len(error.cause) < 200


@pytest.mark.parametrize("name", ["factur-x.xml", "terms.pdf"])
def test_a_document_with_an_attachment_is_no_portfolio(name):
    document = tabx.extract(with_files(table(), name))
    assert document.damage is None
    assert [each.n_rows for each in document.tables] == [len(TABLE)]


def test_a_short_invoice_with_an_attachment_is_no_portfolio():
    assert damage(with_files(table([["Item", "Amount"], ["Hosting", "120.00"]]), "terms.pdf")) is None


def xfa_form(content, catalog="", fields=""):
    builder = Builder()
    builder.catalog = f"{catalog}/AcroForm<</Fields[{fields}]/XFA {builder.stream('<xdp/>')}>>"
    return builder.page(content).save()


@pytest.mark.parametrize("catalog", ["/NeedsRendering true", ""])
def test_a_dynamic_form_is_refused_with_the_remedy(catalog):
    with pytest.raises(tabx.InputError, match=r"XFA.*print it") as raised:
        tabx.extract(xfa_form(show(72, 700, "Please wait..."), catalog))
    assert raised.value.exit_code == 3


def test_a_static_form_is_read():
    assert damage(xfa_form(table())) is None
    assert damage(xfa_form(show(72, 700, "Name"), fields="<</T(name)>>")) is None
