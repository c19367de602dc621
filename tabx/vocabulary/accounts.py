"""What the labels of accounts, invoices and statements say of a row's part in a sum."""

import re

from tabx.terms import Terms, words_of
from tabx.vocabulary import SUBTOTAL, TOTAL, says_total

AMOUNT_DUE = Terms(
    en="""amount_due amount_payable balance_due balance_payable amount_to_pay to_pay net_pay net_amount net_total
    taxable_amount taxable_value""",
    de="gesamtbetrag rechnungsbetrag endbetrag zahlbetrag bruttobetrag nettobetrag zu_zahlen",
    fr="net_à_payer à_payer a_payer",
    es="a_pagar",
    nl="te_betalen",
)
BALANCE = Terms(
    en="balance balances bal", de="*saldo kontostand", fr="solde", ru="остаток", zh="余额 餘額", ja="残高", ko="잔액"
)
CLOSING_BALANCE = Terms(
    en="closing_balance ending_balance new_balance", de="endsaldo neuer_saldo neuer_kontostand", fr="nouveau_solde"
)
RESULT = Terms(
    en="""net gross profit profits income earnings loss losses margin result surplus deficit deficiency excess balance
    difference ebit* adjusted before after ending end closing remaining subtotal""",
    de="*ergebnis *überschuss *fehlbetrag *gewinn *verlust rohertrag *saldo netto*",
    fr="résultat bénéfice marge excédent solde nette",
    es="resultado beneficio utilidad margen superávit déficit neto neta",
    it="risultato utile margine differenza netto",
    pt="lucro prejuízo margem líquido líquida",
    nl="*resultaat *winst *marge",
    sv="*resultat",
    ru="прибыль убыток",
    zh="利润 利潤 净 淨 差额",
    ja="利益 損失",
)
"""Of a line that may be what is left of the lines before it."""
DEDUCTION = Terms(
    en="""off bonus loyalty less minus deduct* discount* rebate* refund* return* allowance* credit credits coupon*
    voucher* promo* gift_card trade_in deposit prepay* prepaid advance paid payment* received withh* retention saving*
    waive* adjustment* withdrawal* debits fees checks cheques depreciation amorti* impairment provision* treasury
    elimination* overlap""",
    de="abzüglich abzgl *rabatt skonto *nachlass gutschrift gutschein anzahlung *abzug bezahlt",
    fr="moins remise* rabais escompte acompte réduction avoir",
    es="menos descuento* dto anticipo retención irpf",
    it="meno sconto acconto ritenuta",
    pt="desconto*",
    nl="korting",
    pl="rabat",
    ru="скидка",
    zh="减 減 折扣",
    ja="値引 割引",
    ko="할인",
)
LEVY = Terms(en="tax taxes insurance pension contribution* cost costs expense*", de="*steuer *versicherung")
NET = Terms(en="net take_home profit income result", de="netto*")
OF_WHICH = Terms(
    en="of_which thereof including includes included incl memo",
    de="inkl davon darin darunter enthalten*",
    fr="dont",
    es="de_los_cuales de_las_cuales incluido",
    it="di_cui",
    pt="dos_quais das_quais",
    nl="waarvan",
    sv="varav",
    ru="в_том_числе из_них",
    zh="其中",
    ja="うち 内消費税",
)
TAX = Terms(en="vat gst hst tax taxes", de="mwst ust *steuer", fr="tva", es="iva", nl="btw", sv="moms", zh="税")
SETTLEMENT = Terms(en="paid payment cash card change tendered balance", de="bar gegeben rückgeld bezahlt")
CARRIED = Terms(en="closing ending carried c_f new_balance", de="endsaldo neuer_saldo neuer_kontostand")
INTEREST = Terms(en="interest principal", de="*zins* tilgung", fr="intérêts", es="intereses")
MONEY = Terms(
    "$ € £ ¥ ₹ usd eur gbp chf",
    en="""dollars euros thousands millions amount revenue* sales expense* cost costs profit* earnings ebit* cash assets
    liabilit* equity tax taxes depreciation amorti* impairment dividend* budget* balance payable* receivable* net_income
    net_loss operating""",
    de="*ergebnis *umsatz* *aufwand *aufwendungen *betrag",
    fr="résultat charges montant",
    es="ingresos gastos resultado",
    it="ricavi utile",
    pt="receita* despesa*",
    zh="利润 收入 费用 金额 金額",
)
ROUNDED_MONEY = Terms(
    "% $ € £ ¥ eur usd gbp chf teur keur meur msek bn mn mrd", en="revenue* sales cost* income expense* assets"
)
STATEMENT = Terms(
    en="balance debit* credit* statement transaction* ledger account date",
    de="saldo soll haben *konto* buchung* datum valuta",
    fr="solde débit* crédit*",
    es="fecha",
    it="data",
)
AMOUNT = Terms(
    "€ eur", en="amount", de="*betrag umsatz", fr="montant", es="importe", it="importo", pt="valor", nl="bedrag"
)

_AROUND_A_TOTAL = re.compile(
    r"^(?:invoice|order|grand) "
    r"|(?: (?:due|amount|payable|to pay|ttc|ht|g[eé]n[eé]ral|netto|brutto|(?:in|ex)cl\w* \w+|[$€£]|usd|eur|gbp|chf))+$"
)
_NAMES_OF_TOTALS = Terms.of(TOTAL, SUBTOTAL, AMOUNT_DUE, CLOSING_BALANCE)
_PLAIN_TOTALS = {term.replace("_", " ") for terms in (TOTAL, SUBTOTAL, AMOUNT_DUE) for term in terms.terms}


def names_total(label: str) -> bool:
    """Whether it says "total", or names an amount due or a closing balance."""
    return _NAMES_OF_TOTALS.are_in(label) or (not label.isascii() and says_total(label))


def is_plain_total(label: str) -> bool:
    """As "Subtotal" and "Amount due" are, and "Total protein" is not."""
    printed = " ".join(words_of(label))
    name = _AROUND_A_TOTAL.sub("", printed)
    names = (printed, printed.rstrip(" $€£"), name, name.replace(" ", ""))
    return not _PLAIN_TOTALS.isdisjoint(names) and not any(map(str.isdecimal, label))
