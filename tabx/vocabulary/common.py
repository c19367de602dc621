"""Words that are common in tables and tell their language, by how that language writes thousands."""

GROUPING_BY_COMMA = """
    the of and for from with by at to other others less all not which than year years month months quarter ended
    number amount cash assets liabilities equity income revenue revenues sales expenses expense cost costs price tax
    taxes payable receivable receivables debt current operating interest value share shares item items quantity
    units rent salaries wages fees payment payments paid due opening closing thousands millions city country county
    state north south east west men women male female age people employees staff households source weight length
    size count goods equipment supplies travel insurance loss gross earnings growth change average actual spent
    january february march june july october december sold visitors students school department property funds
    balance account loan stock bank debit credit subtotal discount shipping invoice product customer dr cr
"""
GROUPING_BY_POINT = """
    der die das und von für mit nach aus zum zur im davon summe gesamt insgesamt betrag anzahl jahr monat umsatz kosten
    preis menge stück einwohner sonstige tabelle bezeichnung miete ausgaben einnahmen mitarbeiter stadt quelle artikel
    el los las del y por con otros otras año años importe cantidad ventas gastos ingresos número precio habitantes
    tabla cuadro fuente ciudad población concepto il della delle dei degli di totale anno importo numero altri
    ricavi costi abitanti tabella fonte prezzo dos não outros ano receitas despesas quantidade tabela preço vendas
    het een voor totaal aantal bedrag jaar omzet overige inwoners prijs og af antal ialt beløb år ve toplam tutar
    yıl sayısı dan jumlah tahun harga
"""
GROUPING_BY_SPACE = """
    le les des du et pour au aux sur année montant nombre autres ventes prix tableau quantité och för av till summa
    belopp yhteensä vuosi razem rok liczba kwota celkem počet összesen év и на по всего итого год сумма
"""
