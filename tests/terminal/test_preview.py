from tabx.terminal.preview import preview
from tests.tables import document, sales, table


def test_lists_each_table_with_its_area_and_doubts():
    shown = preview(document(sales(page=3, caption="Table 1", confidence=0.01))).decode()
    for expected in ("p003-t1", "5 rows, 4 columns", "--area 3:0,0,320,100", "doubtful", "Table 1", "(310.25)"):
        assert expected in shown


def test_a_large_table_is_cut_between_cells_and_says_so():
    rows = [[f"{row}{col:02},456,789.50" for col in range(25)] for row in range(1, 41)]
    shown = preview(document(table(rows, header_rows=0))).decode()
    assert "4000,456,789.50" in shown and "32 rows and 19 columns not shown" in shown


def test_markup_and_control_characters_stay_text():
    shown = preview(document(table([["[red]a"], ["\x1b[2Jb"]], caption="\x1b]0;c", notes="[/d]"))).decode()
    assert "\x1b" not in shown
    assert all(text in shown for text in ("[red]a", r"\x1b[2Jb", r"\x1b]0;c", "[/d]"))
