import io
import zipfile
from datetime import datetime
from itertools import product

import openpyxl

from tabx.export.xlsx import to_xlsx
from tests.tables import column, document

EXCEL_FORMATS = 206


def test_past_excels_limit_the_rarest_formats_become_plain():
    signs = [f"{country}$" for country in map("".join, product("ABCDEFGHIJKLMNOPQ", repeat=2))]
    texts = [*(f"{sign}1,204.50" for sign in signs), "(12.5)%", "5 March 2024", "€7.25", "€8.25"]
    content = to_xlsx(document(column(*texts)))
    assert (
        EXCEL_FORMATS - 10
        < zipfile.ZipFile(io.BytesIO(content)).read("xl/styles.xml").count(b"<numFmt ")
        <= EXCEL_FORMATS
    )
    cells = openpyxl.load_workbook(io.BytesIO(content)).active["A"][1:]
    assert [(cell.value, cell.number_format) for cell in (cells[0], *cells[-5:-1])] == [
        (1204.5, '"AA$"#,##0.00'),
        (1204.5, "#,##0.00"),
        (-0.125, "0.0%"),
        (datetime(2024, 3, 5), "yyyy-mm-dd"),
        (7.25, '"€"0.00'),
    ]
