"""Sheets that are plain lists, written a row at a time: the long form, the index, the remarks, combined tables."""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, count, islice
from typing import Any, TypeVar

from xlsxwriter import Workbook

from tabx.export import long_form, xlsx
from tabx.export.datasets import Dataset, IndexEntry, Value
from tabx.export.options import ExportOptions

INDEX_SHEET, REMARKS_SHEET = "Index", "Remarks"
INDEX_COLUMNS = {
    "Table": 14,
    "Title": 70,
    "Pages": 10,
    "Rows": 9,
    "Columns": 11,
    "Doubts": 50,
    "Scale": 16,
    "Heading": 40,
}
SOURCE_COLUMN = {"Source file": 30}
REMARKS_COLUMNS = SOURCE_COLUMN | {"Table": 10, "Sheet": 28, "From row": 12, "Remark": 90}
"""With their widths in characters."""
LONG_FORM_WIDTHS = (22, 8, 28, 28, 36, 8, 28, 12, 15, 8, 11, 15, 11)
MAX_LINKS = 65_530
"""Excel's limit for a sheet."""
LINK_COLOUR = "#0563C1"

Record = TypeVar("Record")


def add_list(
    writer: xlsx.Writer,
    name: str,
    header: Iterable[str],
    widths: Iterable[float],
    rows: Iterable[Record],
    add_row: Callable[[Any, int, Record], None],
) -> list[Any]:
    """As many sheets as the rows need, each with a filter. The widths are read when a sheet is full."""
    sheets, rest, names = [], iter(rows), list(header)
    ahead: list[Record] = []
    for index in count():
        sheets.append(sheet := writer.book.add_worksheet(_sheet_name(name, index)))
        for col, text in enumerate(names):
            writer.add_text(sheet, 0, col, text, writer.style(**xlsx.HEADER_LOOK, text_wrap=True))
        number = 0
        for number, row in enumerate(islice(chain(ahead, rest), xlsx.MAX_ROWS - 1), 1):
            add_row(sheet, number, row)
        for col, width in enumerate(widths):
            sheet.set_column(col, col, width)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, number, len(names) - 1)
        let_go(sheet)
        if not (ahead := list(islice(rest, 1))):
            break
    return sheets


def let_go(sheet: Any) -> None:
    """A sheet may keep a file open, and a process may have few. XlsxWriter opens it again when it packs the book."""
    if sheet.constant_memory:
        sheet._opt_close()


def to_long_xlsx(figures: Dataset, entries: Sequence[IndexEntry], options: ExportOptions) -> bytes:
    writer = xlsx.Writer(Workbook(buffer := io.BytesIO(), {"in_memory": True}), {}, data_only=options.data_only)
    if options.index:
        add_index(writer, entries, is_long=True)
    add_long_form(writer, figures)
    add_remarks(writer, entries, {}, is_long=True)
    writer.close()
    return buffer.getvalue()


def add_long_form(writer: xlsx.Writer, figures: Dataset) -> None:
    add_list(writer, figures.name, figures.columns, LONG_FORM_WIDTHS, figures.rows, partial(_add_values, writer))


def add_index(
    writer: xlsx.Writer, entries: Iterable[IndexEntry], *, is_long: bool = False, has_sources: bool = False
) -> None:
    """To be called first, so that it is the sheet in front."""
    columns = INDEX_COLUMNS | (SOURCE_COLUMN if has_sources else {})

    def add_entry(sheet: Any, row: int, entry: IndexEntry) -> None:
        doubts = "; ".join(entry.doubts) if entry.row is not None else long_form.LEFT_OUT
        pages = entry.page if entry.page == entry.last_page else f"{entry.page}-{entry.last_page}"
        values: list[Value] = [entry.label, entry.title, pages, entry.n_rows, entry.n_cols, doubts]
        values += [entry.scale, entry.heading, entry.source]
        look = {"align": "left", "valign": "top", "text_wrap": True} | _mark(entry.doubtful)
        _add_values(writer, sheet, row, values[: len(columns)], **look)
        if entry.row is not None and row <= MAX_LINKS:
            name, number = _place(entry, is_long)
            target = f"internal:'{name}'!A{number if entry.row else 1}"
            sheet.write_url(row, 0, target, writer.style(**look, font_color=LINK_COLOUR, underline=1), entry.label)

    add_list(writer, INDEX_SHEET, columns, columns.values(), entries, add_entry)


def add_remarks(writer: xlsx.Writer, entries: Iterable[IndexEntry], lacks: Mapping[str, str], *, is_long: bool) -> None:
    """`lacks` has, for some inputs, a sentence on what the workbook lacks of them."""

    def remarks() -> Iterator[tuple[list[Value], bool]]:
        for source, sentence in lacks.items():
            yield [source, None, None, None, sentence], True
        for entry in entries:
            if entry.row is None:
                yield [entry.source, entry.label, None, None, f"This table is {long_form.LEFT_OUT}."], False
            else:
                for text, is_doubt in entry.remarks():
                    yield [entry.source, entry.label, *_place(entry, is_long), text], is_doubt

    def add_remark(sheet: Any, row: int, remark: tuple[list[Value], bool]) -> None:
        _add_values(writer, sheet, row, remark[0], valign="top", text_wrap=True, **_mark(remark[1]))

    if not writer.data_only and (first := next(rest := remarks(), None)):
        rows = chain([first], rest)
        sheet, *_ = add_list(writer, REMARKS_SHEET, REMARKS_COLUMNS, REMARKS_COLUMNS.values(), rows, add_remark)
        if lacks:
            sheet.set_tab_color(xlsx.DOUBT_TAB)


def _place(entry: IndexEntry, is_long: bool) -> tuple[str, int]:
    """The sheet with its first row, and that row as the sheet counts it."""
    index, row = divmod(entry.row or 0, xlsx.MAX_ROWS - 1)
    return _sheet_name(long_form.NAME if is_long else entry.name, index), row + 2


def _sheet_name(name: str, index: int) -> str:
    return f"{name} ({index + 1})" if index else name


def _mark(is_doubtful: bool) -> dict[str, Any]:
    return {"bg_color": xlsx.DOUBT_FILL} if is_doubtful else {}


def _add_values(writer: xlsx.Writer, sheet: Any, row: int, values: Iterable[Value], **look: object) -> None:
    style = writer.style(**look)
    for col, value in enumerate(values):
        if value and isinstance(value, str):
            writer.add_text(sheet, row, col, value, style)
        elif look or value is not None:
            sheet.write(row, col, value, style)
