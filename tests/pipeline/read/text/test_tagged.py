import pytest

from tabx.pipeline.read import open_pdf
from tests.pdfs import TABLE, Builder, make_pdf, placed, show, table, width, with_cell


def tagged(rows):
    builder = Builder()
    root, table_number = builder.add(""), builder.add("")
    marked, row_elements = [], []
    page = f"{len(builder.objects) + len(rows) * (len(rows[0]) + 1) + 2} 0 R"
    for row, texts in enumerate(rows):
        this_row = f"{len(builder.objects) + len(texts) + 1} 0 R"
        elements = []
        for text in texts:
            content = f"/K {len(marked)}" if text else ""
            elements.append(builder.add(f"<</S/{'TD' if row else 'TH'}/P {this_row}/Pg {page}{content}>>"))
            marked += elements[-1:] if text else []
        row_elements.append(builder.add(f"<</S/TR/P {table_number}/K[{' '.join(elements)}]>>"))
    builder.objects[2] = (
        f"<</Type/StructTreeRoot/K[{table_number}]/ParentTree<</Nums[0[{' '.join(marked)}]]>>>>".encode()
    )
    builder.objects[3] = f"<</S/Table/P {root}/K[{' '.join(row_elements)}]>>".encode()
    builder.catalog = f"/StructTreeRoot {root}/MarkInfo<</Marked true>>"
    content = "".join(f"/P<</MCID {number}>>BDC {show(*cell)} EMC\n" for number, cell in enumerate(placed(rows)))
    return builder.page(show(72, 730, "Sales by region") + content, "/StructParents 0").save()


def test_tagged_tables_give_the_box_of_each_cell_that_has_text():
    rows = with_cell(2, 1, "")
    with open_pdf(tagged(rows), "test.pdf") as pdf:
        (found,) = pdf.tagged_tables(1)
    assert [len(row) for row in found] == [4, 4, 3, 4, 4, 4]
    for box, (x, y, text) in zip((box for row in found for box in row), placed(rows), strict=True):
        assert box == pytest.approx((x, 792 - y - 8, x + width(text), 792 - y + 2), abs=0.1)


def test_a_file_without_tags_has_no_tagged_tables():
    with open_pdf(make_pdf(table(TABLE)), "test.pdf") as pdf:
        assert pdf.tagged_tables(1) == []
