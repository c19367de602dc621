import numpy as np

from tabx.combine import stored
from tests.tables import document, sales


def test_tables_come_back_as_they_were():
    original = document(
        sales(caption="Sales\u2028\udce9", notes="a\nb", confidence=0.5, warnings=["off"]), sales(page=2)
    )
    original.tables[0].cells[5].warning, original.tables[0].cells[6].confidence = "off", np.float32(0.7499)
    lines = stored.table_lines(stored.pack(original))
    assert list(map(stored.unpack, lines)) == list(zip(["p001-t1", "p002-t1"], original.tables, strict=True))
