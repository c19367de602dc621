"""The words that tabx knows, by subject and language. A document's language is never asked for: all count at once.

`Terms` says how they are written. Here are the words around a table, for totals and for periods, with the few tests
that several stages make of a text. The other modules have those of accounts, of measures and of look-alikes.
"""

import re

from tabx.terms import Terms

# Around a table

TABLE = Terms(
    en="table tables tab exhibit schedule",
    de="tabelle übersicht",
    fr="tableau",
    es="tabla cuadro",
    it="tabella tavola prospetto",
    pt="tabela quadro",
    nl="tabel",
    sv="tabell",
    fi="taulukko",
    pl="tablica",
    cs="tabulka tabuľka",
    ro="tabelul",
    hr="tablica",
    tr="tablo çizelge",
    el="πίνακας",
    ru="таблица табл",
    uk="таблиця",
    vi="bảng",
    th="ตารางที่ ตาราง",
    hi="तालिका सारणी",
    ar="جدول الجدول",
    he="טבלה לוח",
    zh="表 附表",
    ko="표",
)
FIGURE = Terms(
    en="figure fig chart map plate photo scheme",
    de="abbildung abb",
    fr="graphique",
    es="figura gráfico",
    it="grafico",
    nl="figuur",
    ru="рисунок рис",
    zh="图 圖",
    ja="図",
    ko="그림",
)
CONTINUED = Terms(
    en="continued continuation continues cont contd cont_d concluded",
    de="fortsetzung fortgesetzt",
    fr="suite",
    es="continuación continúa",
    it="segue continua",
    pt="continuação",
    nl="vervolg",
    sv="forts fortsättning",
    pl="ciąg_dalszy",
    ru="продолжение окончание",
    zh="续 續",
    ja="続き つづき",
    ko="계속",
)
PAGE = Terms(
    en="page sheet",
    de="seite blatt",
    es="página pág",
    it="pagina pag",
    nl="blad",
    sv="sida",
    da="side",
    fi="sivu",
    pl="strona",
    cs="strana",
    tr="sayfa",
    ru="страница стр",
)
OF_PAGES = Terms("/", en="of", de="von", fr="sur", es="de", it="di", nl="van", sv="av", da="af", pl="z", ru="из")
CARRIED_FORWARD = Terms(
    en="brought_forward carried_forward brought_fwd carried_fwd b/f c/f b/fwd c/fwd",
    de="übertrag",
    fr="à_reporter",
    es="suma_y_sigue suma_anterior",
    it="riporto",
    pt="a_transportar",
)
LEADING_IN = Terms(
    en="following follows below table tables summar* consist* compris* composed",
    de="folgende* folgt nachfolgend* nachstehend* tabelle übersicht",
    fr="suivant* suit ci_dessous tableau",
    es="siguiente* continuación tabla cuadro",
    it="seguent* segue seguito tabella",
    pt="seguinte* seguir abaixo tabela quadro",
    nl="volgende volgt onderstaande tabel",
    sv="följande nedan tabellen",
    ru="следующ* ниже таблиц*",
    zh="如下 下表",
    ja="とおり 通り",
)
CONNECTING = Terms(
    en="a an the this of to for by in on at as and or is are was were shows presents provides sets forth",
    de="der die das den dem des und von für in im zum zur wie ist sind zeigt sich",
    fr="le la les l de des du d et à au pour par en est sont comme présente",
    es="el los las del y para por se es son muestra presenta",
)
"""Words that say nothing at either end of a name."""
AUDITED = Terms(en="unaudited audited", de="ungeprüft", fr="audité audités", es="auditado*", pt="auditada*")
DISCLAIMER = Terms(
    en="accompanying_notes see_notes integral_part table_of_contents left_blank",
    de="siehe_anhang",
    fr="notes_annexes partie_intégrante",
    es="notas_adjuntas parte_integrante",
)
"""Of a line that is printed with a table, and is no name for it."""
COMPANY = Terms(
    en="inc corp corporation ltd limited plc llc lp subsidiaries subsidiary_companies",
    de="ag gmbh se kgaa",
    fr="s_a",
    it="s_p_a",
    nl="n_v b_v",
)

# Totals

TOTAL = Terms(
    en="total totals sum",
    de="summe gesamt insgesamt gesamtsumme endsumme",
    fr="totaux",
    es="suma",
    it="totale",
    nl="totaal",
    sv="totalt summa",
    da="i_alt",
    fi="yhteensä",
    pl="razem",
    cs="celkem",
    tr="toplam",
    ru="итого всего",
    ar="المجموع",
    zh="合计 总计 合計 總計 共计 共計",
    ko="합계",
)
SUBTOTAL = Terms(
    en="subtotal subtotals sub_total sub_totals",
    de="zwischensumme",
    fr="sous_total",
    it="subtotale",
    nl="subtotaal",
    zh="小计 小計",
)

# Periods

MONTHS = (
    Terms(en="january jan", de="januar jänner jän", fr="janvier janv", es="enero ene", it="gennaio gen", pt="janeiro",
          nl="januari"),
    Terms(en="february feb", de="februar", fr="février févr", es="febrero", it="febbraio", pt="fevereiro fev",
          nl="februari"),
    Terms(en="march mar", de="märz mär mrz", fr="mars", es="marzo", pt="março", nl="maart mrt"),
    Terms(en="april apr", fr="avril avr", es="abril abr", it="aprile"),
    Terms(en="may", de="mai", es="mayo", it="maggio mag", pt="maio", nl="mei"),
    Terms(en="june jun", de="juni", fr="juin", es="junio", it="giugno giu", pt="junho"),
    Terms(en="july jul", de="juli", fr="juillet juil", es="julio", it="luglio lug", pt="julho"),
    Terms(en="august aug", fr="août", es="agosto ago", nl="augustus"),
    Terms(en="september sept sep", fr="septembre", es="septiembre", it="settembre set", pt="setembro"),
    Terms(en="october oct", de="oktober okt", fr="octobre", es="octubre", it="ottobre ott", pt="outubro out"),
    Terms(en="november nov", fr="novembre", es="noviembre", pt="novembro"),
    Terms(en="december dec", de="dezember dez", fr="décembre déc", es="diciembre dic", it="dicembre", pt="dezembro"),
)  # fmt: skip
"""Those of other languages are understood with a locale."""
QUARTER = Terms(en="quarter qtr", de="quartal", fr="trimestre", nl="kwartaal", sv="kvartal", ru="квартал кв")
HALF_YEAR = Terms(en="half half_year", de="halbjahr", fr="semestre", nl="halfjaar", ru="полугодие")
ORDINALS = (
    Terms("i", en="first", de="erste*", fr="premier", es="primer", it="primo", pt="primeiro", nl="eerste"),
    Terms("ii", en="second", de="zweite*", fr="deuxième", es="segundo", it="secondo", nl="tweede"),
    Terms("iii", en="third", de="dritte*", fr="troisième", es="tercer", it="terzo", pt="terceiro", nl="derde"),
    Terms("iv", en="fourth", de="vierte*", fr="quatrième", es="cuarto", it="quarto", nl="vierde"),
)
FISCAL_YEAR = Terms(
    en="fy fytd fye fiscal fiscal_year financial_year",
    de="gj geschäftsjahr",
    fr="exercice",
    es="ejercicio",
    it="esercizio",
    pt="exercício",
    nl="boekjaar",
)
UNTIL = Terms("- – — ~ ～", en="to through thru until", de="bis bis_zum", fr="au à", es="a al hasta", pt="até",
              nl="tot t/m", ru="по", zh="至")  # fmt: skip
ENDED = Terms(
    en="ended ending end as_of as_at at",
    de="zum stand ende",
    fr="clos close au",
    es="terminado finalizado al",
    it="chiuso",
    pt="findo encerrado",
    nl="eindigend",
)
DUE = Terms(
    en="due maturing matures expiring expires issued granted dated signed",
    de="fällig vom",
    fr="échéance",
    es="vencimiento",
    it="scadenza",
)
"""A date behind one of these is part of a name."""
DATE = Terms(
    en="date day month quarter year period", de="*datum tag monat jahr zeitraum", fr="mois année période",
    es="fecha mes año", it="data mese anno", pt="mês ano", nl="maand jaar", ru="дата месяц год", zh="日期 年份 日付",
)  # fmt: skip
DURATION = Terms(
    en="three_months six_months nine_months twelve_months",
    de="drei_monate sechs_monate neun_monate zwölf_monate",
    fr="trois_mois six_mois neuf_mois douze_mois",
    es="tres_meses seis_meses nueve_meses doce_meses",
)
SPAN = Terms(
    en="for the and from on year years month months week weeks quarter quarters period periods restated",
    de="für das den und vom jahr jahre monat zeitraum",
    fr="pour le l les et du année années mois période",
    es="el los y del año años mes periodo período",
    it="il e anno",
    pt="em ano",
    nl="per jaar",
    ru="за на год года г",
)
"""The other words of a phrase such as "for the years ended"."""

TABLE_NUMBER = re.compile(rf"\W*{TABLE.pattern}(?![a-z]{{2}})\.?\s*([A-Z]?[\dIVX]+(?:[.\-–]\d+)*[a-z]?)(?![a-z])", re.I)
"""Matches the start of a numbered caption. Its group is the number."""
FIGURE_LABEL = re.compile(rf"{FIGURE.pattern}[\s\d.:\-–]*", re.I)

_PAGE_COUNT = rf"\d+(?: ?{OF_PAGES.pattern} ?\d+)?"
_PAGE_NUMBER = re.compile(rf"\b{PAGE.pattern}\.? ?{_PAGE_COUNT}\b|第 ?\d+ ?[页頁]|^\W*{_PAGE_COUNT}\W*$", re.I)
_CONTINUED = re.compile(
    rf"\b{CONTINUED.pattern}\b\W*(?:$|from|on|in (?:the )?next|overleaf|{TABLE.pattern})"
    r"|[续續]表?\W*$|^\W*[续續]上?表|続き",
    re.I,
)
_CLOSING_CONTINUED = re.compile(
    rf"[(\[（–-]? ?(?:{TABLE.pattern} \S+ )?\(?(?:to be )?\b{CONTINUED.pattern}\b"
    r"(?: (?:on|in|from|overleaf)(?: \w+){0,3})?\W*$",
    re.I,
)
_CARRIED_FORWARD = re.compile(rf"\b{CARRIED_FORWARD.pattern}\b", re.I)
_TOTAL = re.compile(rf"\b(?:{TOTAL.pattern}|{SUBTOTAL.pattern})\b|[合总總小共] *[计計]|^計$|합계", re.I)
_GRAND_TOTAL = re.compile(rf"\W*(?:grand )?{TOTAL.pattern}(?: g[eé]n[eé]ral)?\W*", re.I)


def without_page_number(text: str) -> str:
    """Without "Page 3 of 7" or "Seite 3"; empty if the text is just a number, as in "- 3 -" or "3/7"."""
    return _PAGE_NUMBER.sub("", text)


def has_page_number(text: str) -> bool:
    return _PAGE_NUMBER.search(text) is not None


def is_page_number(text: str) -> bool:
    return has_page_number(text) and not any(map(str.isalnum, without_page_number(text)))


def says_continued(text: str) -> bool:
    """As "Table 2 (continued)" and "Continued on next page" do, and "Continued growth" does not."""
    return _CONTINUED.search(text) is not None


def without_continued(text: str) -> str:
    """Without a closing "(continued)" or "Table 2 continued on next page"."""
    return _CLOSING_CONTINUED.sub("", text).rstrip() if says_continued(text) else text


def says_carried_forward(text: str) -> bool:
    return _CARRIED_FORWARD.search(text) is not None


def says_total(text: str) -> bool:
    """Whether a word for a total or a subtotal is in it."""
    return _TOTAL.search(text) is not None


def is_grand_total(text: str) -> bool:
    """Whether it is "Total" or "Grand total" and no more."""
    return _GRAND_TOTAL.fullmatch(text) is not None
