"""Tell from the words in and around a document's tables how its language writes thousands."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from tabx.document import Table
from tabx.pipeline.meaning.values.numbers import COMMA, POINT
from tabx.terms import words_of

MIN_WORDS = 2
"""So many different words of a language must be seen."""
LEAD = 3
"""They must be this many times as many as those of the languages that write the other way."""
MAX_TEXTS = 2000

_ENGLISH = """
    the of and for from with by at to other others less all not which than year years month months quarter ended
    number amount cash assets liabilities equity income revenue revenues sales expenses expense cost costs price tax
    taxes payable receivable receivables debt current operating interest value share shares item items quantity
    units rent salaries wages fees payment payments paid due opening closing thousands millions city country county
    state north south east west men women male female age people employees staff households source weight length
    size count goods equipment supplies travel insurance loss gross earnings growth change average actual spent
    january february march june july october december sold visitors students school department property funds
    balance account loan stock bank debit credit subtotal discount shipping invoice product customer dr cr
"""
_GROUPING_BY_POINT = """
    der die das und von für mit nach aus zum zur im davon summe gesamt insgesamt betrag anzahl jahr monat umsatz kosten
    preis menge stück einwohner sonstige tabelle bezeichnung miete ausgaben einnahmen mitarbeiter stadt quelle artikel
    el los las del y por con otros otras año años importe cantidad ventas gastos ingresos número precio habitantes
    tabla cuadro fuente ciudad población concepto il della delle dei degli di totale anno importo numero altri
    ricavi costi abitanti tabella fonte prezzo dos não outros ano receitas despesas quantidade tabela preço vendas
    het een voor totaal aantal bedrag jaar omzet overige inwoners prijs og af antal ialt beløb år ve toplam tutar
    yıl sayısı dan jumlah tahun harga
"""
_GROUPING_BY_SPACE = """
    le les des du et pour au aux sur année montant nombre autres ventes prix tableau quantité och för av till summa
    belopp yhteensä vuosi razem rok liczba kwota celkem počet összesen év и на по всего итого год сумма
"""
_POINT_WORDS = frozenset(_ENGLISH.split())
_POINT_GROUP_WORDS = frozenset(_GROUPING_BY_POINT.split())
_COMMA_WORDS = _POINT_GROUP_WORDS | frozenset(_GROUPING_BY_SPACE.split())
_JAPANESE = re.compile("[\u3041-\u30ff円]|売上|営業|経常")


def usual_mark(tables: Sequence[Table]) -> str | None:
    """The decimal mark of the language, if that is clear and the language writes thousands with the other mark."""
    words = {word for text in islice(_texts(tables), MAX_TEXTS) for word in words_of(text)}
    for mark, own, others in ((POINT, _POINT_WORDS, _COMMA_WORDS), (COMMA, _POINT_GROUP_WORDS, _POINT_WORDS)):
        if len(words & own) >= max(MIN_WORDS, LEAD * len(words & others)):
            return mark
    return None


def is_japanese(table: Table) -> bool:
    return any(map(_JAPANESE.search, _texts([table])))


def _texts(tables: Sequence[Table]) -> Iterator[str]:
    for table in tables:
        yield from filter(None, (table.caption, table.notes))
        yield from (cell.text for cell in table.cells if cell.text and not cell.text[-1].isdecimal())
