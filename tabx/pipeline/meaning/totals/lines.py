"""A table's rows and columns as lines of figures, and what their labels say of their part in a sum."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

from tabx.document import Cell, Table
from tabx.locales import is_nil
from tabx.pipeline.meaning.values.numbers import is_share, step_of
from tabx.pipeline.meaning.values.sides import SIDES
from tabx.terms import Terms

_TOTAL_WORDS = (
    r"(?:sub-? ?|sous-|grand )?totals?|(?:sub)?totale|(?:sub)?totaal|totalt|totaux|sum|summa|suma"
    r"|(?:zwischen|gesamt|end)?summe|gesamt|insgesamt|razem|celkem|yhteensä|toplam|i alt|итого|всего"
)
_DUE_WORDS = (
    r"(?:amount|balance) (?:due|payable)|(?:amount )?to pay|net (?:pay|amount|total)|taxable (?:amount|value)"
    r"|(?:gesamt|rechnungs|end|zahl|brutto|netto)betrag|zu zahlen|(?:net )?[àa] pa[yg][ea]r|te betalen"
)
_CLOSING_WORDS = r"(?:closing|ending|new) balance|neuer (?:saldo|kontostand)|nouveau solde"
TOTAL = re.compile(rf"\b(?:{_TOTAL_WORDS}|{_DUE_WORDS}|{_CLOSING_WORDS})\b|[合总總小共] *[计計]|(?m:^計$)|합계|المجموع")
"""For a text in small letters."""
_PLAIN_TOTAL = re.compile(
    rf"(?:(?:invoice|order) )?(?:{_TOTAL_WORDS}|{_DUE_WORDS}|[合总總] *[计計])"
    r"(?: (?:due|amount|payable|to pay|ttc|ht|general|général|netto|brutto|(?:in|ex)cl\w*\.? (?:vat|tax|gst)))*"
    r"(?: ?\(?(?:[$€£]|usd|eur|gbp|chf)\)?)?\W*"
)
_CLOSING = re.compile(_CLOSING_WORDS)
_DEDUCTION = Terms(
    """off bonus loyalty less minus deduct* discount* rebate* refund* return* allowance* credit credits coupon* voucher*
    promo* gift_card trade_in deposit prepay* prepaid advance paid payment* received withh* retention saving* waive*
    adjustment* withdrawal* debits fees checks cheques depreciation amorti* impairment provision* treasury elimination*
    overlap abzüglich abzgl *rabatt skonto *nachlass gutschrift gutschein anzahlung *abzug bezahlt moins remise* rabais
    escompte acompte réduction avoir menos descuento* dto anticipo retención irpf meno sconto acconto ritenuta desconto*
    korting rabat скидка 减 減 折扣 値引 割引 할인"""
)
_LEVY = Terms("tax taxes insurance pension contribution* cost costs expense* *steuer *versicherung")
_NET = Terms("net netto* take_home profit income result")
_INCLUDED = Terms(
    """of_which thereof including includes included incl inkl davon darin darunter enthalten* dont di_cui de_los_cuales
    incluido waarvan memo 其中 うち 内消費税"""
)
_SHARES = Terms("percent percentage per_cent share")
_PRICE = Terms("price rate each unit_cost *preis prix precio prezzo prijs preço 单价 単価")
_QUANTITY = Terms("qty quantity units hours days pos no # menge anzahl quantité qté cantidad quantità aantal 数量")
_TAX = Terms("vat gst hst tax taxes mwst ust *steuer tva iva btw moms 税")
_UNTYPED = re.compile(
    r"(?P<minus>[-−(])?[$€£]? ?(?P<whole>\d{1,3}(?:[.,]\d{3})+|0\d[\d,]*|^\d{2,3}$)(?P<fraction>\.\d\d?)?\)?"
)


@dataclass
class Line:
    """A row, or a column."""

    label: str
    cells: list[Cell]
    figures: list[float | None]
    """Zero for a blank or a dash, None for other text."""
    has_numbers: bool
    is_total: bool

    @cached_property
    def is_plain_total(self) -> bool:
        """It is named "Total" or "Amount due", and not "Total protein"."""
        return _PLAIN_TOTAL.fullmatch(self.label.lower()) is not None

    @cached_property
    def is_closing_balance(self) -> bool:
        return _CLOSING.search(self.label.lower()) is not None

    @cached_property
    def is_tax(self) -> bool:
        return _TAX.are_in(self.label)

    @cached_property
    def may_be_included(self) -> bool:
        """It may repeat a part of another line, as "of which" and "Net" do, and a tax that is in the prices."""
        restates = self.label.lower().rstrip(":") in ("net", "netto")
        return restates or self.is_tax or _INCLUDED.are_in(self.label) or _SHARES.end(self.label)

    @cached_property
    def side(self) -> str:
        """Debit or credit, if a cell of its own says so: the figure beside it then lacks its sign."""
        return next(filter(None, (SIDES.get(cell.text.rstrip(".").upper()) for cell in self.cells[1:])), "")

    def may_be_deducted(self, total: "Line") -> bool:
        """Whether it may be taken off the total, though it is printed without a sign."""
        return self._is_deduction or (_NET.are_in(total.label) and _LEVY.are_in(self.label))

    @cached_property
    def _is_deduction(self) -> bool:
        named = _DEDUCTION.are_in(self.label) and "less than" not in self.label.lower()
        return named or "(-)" in self.label or "./." in self.label


def table_to_lines(table: Table) -> tuple[list[Line], list[Line]]:
    """The rows and the columns of its body."""
    body = table.grid()[table.header_rows :]
    figures = [[figure_of(cell) for cell in cells] for cells in body]
    rows = [
        _line(
            _row_label(cells, each),
            cells,
            [f if c.row == row or f is None else 0 for c, f in zip(cells, each, strict=True)],
        )
        for row, (cells, each) in enumerate(zip(body, figures, strict=True), table.header_rows)
    ]
    columns = []
    for col, name in enumerate(table.column_names()):
        cells = [each[col] for each in body]
        own = [f[col] if cell.col == col or f[col] is None else 0 for cell, f in zip(cells, figures, strict=True)]
        columns.append(_line(name, cells, own))
    return rows, columns


def without_factors(columns: list[Line]) -> list[Line]:
    """A total beside a price is a product: neither the price nor the quantity is a part of it."""
    if not any(_PRICE.are_in(column.label) and not column.is_total for column in columns):
        return columns
    return [c for c in columns if c.is_total or not (_PRICE.are_in(c.label) or _QUANTITY.are_in(c.label))]


def figure_of(cell: Cell) -> float | None:
    """A figure that stays text, such as 7.704 or 07, still has its part in a sum."""
    if cell.value is not None:
        return cell.value if isinstance(cell.value, int | float) else None
    if is_nil(cell.text):
        return 0
    if cell.col and (match := _UNTYPED.fullmatch(cell.text)):
        return float(re.sub("[.,]", "", match["whole"]) + (match["fraction"] or "")) * (-1 if match["minus"] else 1)
    return None


def _row_label(cells: list[Cell], figures: list[float | None]) -> str:
    first_number = next((col for col, figure in enumerate(figures) if figure), len(cells))
    texts = (cell.text for cell, figure in zip(cells[: max(first_number, 1)], figures, strict=False) if figure != 0)
    return " ".join(dict.fromkeys(texts))


def _line(label: str, cells: list[Cell], figures: list[float | None]) -> Line:
    has_numbers = any(figures) or any(isinstance(cell.value, int | float) for cell in cells)
    return Line(label, cells, figures, has_numbers, has_numbers and TOTAL.search(label.lower()) is not None)


def like(cell: Cell, figure: float) -> str:
    """The figure with the cell's decimals and percent sign, or with more decimals if it needs them."""
    scale, suffix = (100, "%") if is_share(cell) else (1, "")
    decimals = max(0, round(-math.log10(step_of(cell.number_format) * scale)))
    if not round(float(figure) * scale * 10**decimals, 3).is_integer():
        decimals += 2
    return f"{figure * scale:,.{decimals}f}{suffix}"


def more_or_less(cell: Cell, excess: float) -> str:
    """As in "450 more"."""
    return f"{like(cell, abs(excess))} {'more' if excess > 0 else 'less'}"
