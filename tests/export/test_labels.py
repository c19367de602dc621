from tabx.document import Part
from tabx.export.labels import area_text, confidence_text, table_labels
from tabx.options import Area
from tests.tables import document, table


def test_labels_sort_in_page_order():
    pages = [2] * 11 + [999, 1000]
    labels = table_labels(document(*(table([["x"]], page=page) for page in pages), page_count=1000))
    assert labels == sorted(set(labels))
    assert (labels[0], labels[-1]) == ("p0002-t01", "p1000-t1")


def test_an_area_as_printed_is_accepted_and_holds_the_table():
    area = Area.parse(area_text(Part(page=3, bbox=(72.6, 99.9, 540.1, 380.0))))
    assert 3 in area.pages and area.bbox == (72, 99, 541, 380)


def test_confidence_is_never_rounded_up():
    assert [confidence_text(each) for each in (0.699, 0.29, 1)] == ["0.69", "0.29", "1.00"]
