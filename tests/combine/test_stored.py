import numpy as np

from tabx.combine import outputs, stored
from tabx.combine.collection import collect
from tabx.export import ExportOptions, Format
from tests.conftest import ROOT
from tests.tables import document, sales


def test_tables_come_back_as_they_were():
    original = document(
        sales(caption="Sales\u2028\udce9", notes="a\nb", confidence=0.5, warnings=["off"]), sales(page=2)
    )
    original.tables[0].cells[5].warning, original.tables[0].cells[6].confidence = "off", np.float32(0.7499)
    lines = stored.table_lines(stored.pack(original))
    assert list(map(stored.unpack, lines)) == list(zip(["p001-t1", "p002-t1"], original.tables, strict=True))


def test_tables_kept_in_the_second_format_give_the_long_form_that_they_gave(tmp_path):
    sample = ROOT / "tests" / "stored" / "kept-tables-2"
    with collect(tmp_path) as collection:
        collection.add("2025-01.pdf", (sample / "2025-01.tables").read_bytes())
        (path,) = outputs.files(collection, [Format.CSV], ExportOptions(tidy=True)).values()
    assert path.read_bytes() == (sample / "combined.csv").read_bytes()
