"""What statements, invoices and payslips say, in twelve languages. A comma parts words that mean the same."""

KEYS = """date value_date details type reference debit credit balance amount opening closing statement invoice
position code item quantity unit price discount tax net subtotal total shipping rate payslip earnings deductions hours
page payment goods thanks"""

_TERMS = {
    "en": """Date,Posted,Transaction date|Value date|Description,Details,Particulars|Type|Reference,Check no.|
        Debit,Paid out,Withdrawals,Money out|Credit,Paid in,Deposits,Money in|Balance|Amount,Line total,Total|
        Balance brought forward,Opening balance|Closing balance,Balance carried forward|Statement,Account activity|
        Invoice,Purchase order,Quotation,Delivery note|No.,#,Pos.,Line|SKU,Item code,Part no.|Item,Product,Description|
        Qty,Quantity|Unit,UoM|Unit price,Price,Rate|Discount,Disc. %|VAT,Tax,GST|Net,Net amount|Subtotal|
        Total,Total due,Grand Total,Amount payable|Shipping,Freight|Rate,Tax rate|Payslip,Earnings statement|
        Earnings,Payments|Deductions|Hours,Units|Page|
        Card payment,Direct debit,Standing order,Transfer to,Transfer from,Cash withdrawal,Interest,Monthly fee|
        Steel bracket,Printer paper,Cable,Service plan,Consulting,Basic pay,Overtime,Pension,Floor tiles,Licence|
        Thank you for your business.,Payable within 30 days of the date of invoice.""",
    "de": """Datum,Buchungstag|Valuta,Wert|Verwendungszweck,Buchungstext|Art,Vorgang|Referenz,Beleg|Soll,Belastung|
        Haben,Gutschrift|Saldo|Betrag,Gesamt,Brutto|Alter Kontostand,Übertrag|Neuer Kontostand|Kontoauszug|
        Rechnung,Bestellung,Angebot|Pos.,Nr.|Art.-Nr.|Bezeichnung,Artikel,Leistung|Menge,Anzahl|Einheit,ME|
        Einzelpreis,Preis|Rabatt|MwSt.,USt.|Netto|Zwischensumme|Gesamtbetrag,Summe,Endbetrag|Versand|Satz|
        Lohnabrechnung|Bezüge|Abzüge|Stunden|Seite|Lastschrift,Überweisung,Kartenzahlung,Dauerauftrag,Entgelt|
        Schrauben,Wartung vor Ort,Kabel,Grundgehalt,Zulage,Druckerpapier,Miete|Zahlbar ohne Abzug binnen 14 Tagen.""",
    "fr": """Date|Valeur|Libellé,Nature de l'opération|Type|Référence|Débit|Crédit|Solde|Montant,Total HT|
        Ancien solde|Nouveau solde|Relevé de compte|Facture,Devis,Bon de commande|N°|Réf.,Code|Désignation,Article|
        Qté,Quantité|Unité|Prix unitaire,P.U. HT|Remise|TVA|Base HT|Sous-total|Total TTC,Net à payer|Port|Taux|
        Bulletin de paie|Gains|Retenues|Heures|Page|Paiement par carte,Virement de,Prélèvement,Retrait,Frais|
        Main d'œuvre,Câble,Abonnement,Salaire de base,Prime,Vis en acier|Merci de votre confiance.""",
    "es": """Fecha|Fecha valor|Concepto|Tipo|Referencia|Cargo,Debe|Abono,Haber|Saldo|Importe|Saldo anterior|
        Saldo final|Extracto de cuenta|Factura,Pedido|N.º|Código|Descripción,Artículo|Cantidad,Cant.|Unidad|Precio|
        Dto.|IVA|Base imponible|Subtotal|Total,Total a pagar|Envío|Tipo|Nómina|Devengos|Deducciones|Horas|Página|
        Compra con tarjeta,Transferencia a,Recibo,Comisión|Tornillos,Mano de obra,Salario base,Cuota mensual|
        Gracias por su compra.""",
    "it": """Data|Valuta|Descrizione,Causale|Tipo|Riferimento|Dare,Uscite|Avere,Entrate|Saldo|Importo|Saldo iniziale|
        Saldo finale|Estratto conto|Fattura,Ordine|N.|Codice|Descrizione,Articolo|Q.tà|U.M.|Prezzo unitario|Sconto|IVA|
        Imponibile|Subtotale|Totale,Totale documento|Trasporto|Aliquota|Busta paga|Competenze|Trattenute|Ore|Pagina|
        Bonifico a,Pagamento POS,Addebito,Commissioni|Viti,Canone mensile,Manodopera,Paga base|Grazie per l'ordine.""",
    "nl": """Datum|Rentedatum|Omschrijving|Soort|Kenmerk|Af|Bij|Saldo|Bedrag|Beginsaldo|Eindsaldo|Rekeningafschrift|
        Factuur,Offerte|Nr.|Artikelnr.|Omschrijving,Product|Aantal|Eenheid|Stukprijs,Prijs|Korting|Btw|Netto|Subtotaal|
        Totaal,Te betalen|Verzendkosten|Tarief|Loonstrook|Betalingen|Inhoudingen|Uren|Pagina|
        Incasso,Overboeking naar,Betaalautomaat|
        Schroeven,Onderhoud,Salaris,Abonnement|Graag betalen binnen 14 dagen.""",
    "pt": """Data|Data valor|Histórico,Descrição|Tipo|Documento|Débito|Crédito|Saldo|Valor|Saldo anterior|Saldo final|
        Extrato|Fatura,Pedido|Item|Código|Produto|Qtd.|Un.|Preço unitário|Desconto|IVA|Líquido|Subtotal|Total|Frete|
        Taxa|Recibo de vencimento|Proventos|Descontos|Horas|Página|Compra com cartão,Transferência para,Tarifa|
        Parafusos,Serviço de limpeza,Salário base|Obrigado pela preferência.""",
    "pl": """Data|Data waluty|Opis operacji|Typ|Numer|Obciążenia|Uznania|Saldo|Kwota,Wartość|Saldo początkowe|
        Saldo końcowe|Wyciąg|Faktura|Lp.|Kod|Nazwa towaru lub usługi|Ilość|J.m.|Cena netto|Rabat|VAT|Netto|Suma|
        Razem,Do zapłaty|Dostawa|Stawka|Pasek płac|Składniki|Potrącenia|Godziny|Strona|Przelew do,Płatność kartą,Opłata|
        Śruby,Usługa serwisowa,Płaca zasadnicza|Dziękujemy za zakupy.""",
    "cs": """Datum|Splatnost|Popis|Druh|Symbol|Výdaj|Příjem|Zůstatek|Částka|Počáteční zůstatek|Konečný zůstatek|Výpis|
        Faktura|Č.|Kód|Položka|Množství|MJ|Cena za kus|Sleva|DPH|Základ|Mezisoučet|Celkem|Doprava|Sazba|Výplatní páska|
        Příjmy|Srážky|Hodiny|Strana|Odchozí platba,Výběr z bankomatu,Poplatek|Šrouby,Montáž,Základní mzda|Děkujeme.""",
    "sv": """Datum|Räntedag|Text|Typ|Referens|Uttag|Insättning|Saldo|Belopp|Ingående saldo|Utgående saldo|Kontoutdrag|
        Faktura|Rad|Art.nr|Benämning|Antal|Enhet|À-pris|Rabatt|Moms|Netto|Delsumma|Att betala,Totalt|Frakt|Sats|
        Lönebesked|Lön|Avdrag|Timmar|Sida|Kortköp,Överföring till,Autogiro|Skruv,Arbete,Månadslön|Tack för köpet.""",
    "ru": """Дата|Дата проводки|Назначение платежа|Вид|Документ|Расход|Приход|Остаток|Сумма|Входящий остаток|
        Исходящий остаток|Выписка|Счёт|№|Артикул|Наименование|Кол-во|Ед.|Цена|Скидка|НДС|Без НДС|Итого|Всего к оплате|
        Доставка|Ставка|Расчётный листок|Начислено|Удержано|Часы|Стр.|Оплата картой,Перевод от,Комиссия|
        Кабель,Услуги связи,Оклад|Спасибо за покупку.""",
    "zh": """日期|记账日|摘要|类型|凭证号|支出|收入|余额|金额|期初余额|期末余额|对账单|发票,订单|序号|编号|名称|
        数量|单位|单价|折扣|税额|净额|小计|合计|运费|税率|工资单|应发|扣款|工时|页|
        转账,消费,手续费|螺丝,服务费,基本工资|谢谢惠顾。""",
}

TERMS = {
    language: {key: words.strip().split(",") for key, words in zip(KEYS.split(), text.split("|"), strict=True)}
    for language, text in _TERMS.items()
}
CLOSING = frozenset(word for terms in TERMS.values() for key in ("subtotal", "total", "closing") for word in terms[key])
"""What the rows at a table's foot are called."""
