"""What figures are counted in: scales, currencies, units, rates and prices."""

from tabx.terms import Terms

SCALES = {
    10**3: Terms(
        en="thousand thousands", de="tausend tsd", fr="milliers mille", es="miles", it="migliaia", pt="milhares mil",
        nl="duizend duizenden", sv="tusen tusental", da="tusinde", fi="tuhatta", pl="tys tysiącach", cs="tis tisících",
        ru="тыс тысяч тысячах", zh="千元 千人 千港元 千美元", ja="千円 千株", ko="천원",
    ),
    10**4: Terms(zh="万元 萬元 万人 萬人 万美元 万吨", ja="万円"),
    10**5: Terms(en="lakh lakhs lacs"),
    10**6: Terms(
        en="million millions mn mln", de="millionen mio", es="millones", it="milioni", pt="milhões",
        nl="miljoen miljoenen", sv="miljoner", da="millioner", fi="miljoonaa milj", pl="milionach",
        ru="млн миллионах миллионов", zh="百万 百萬", ko="백만",
    ),
    10**7: Terms(en="crore crores"),
    10**8: Terms(zh="亿元 億元 亿美元", ja="億円", ko="억원"),
    10**9: Terms(
        en="billion billions bn bln", de="milliarden mrd", fr="milliards", es="miles_de_millones", it="miliardi",
        pt="bilhões", nl="miljard mld", sv="miljarder", ru="млрд", zh="十亿 十億",
    ),
    10**12: Terms(en="trillion trillions"),
}  # fmt: skip
SCALE_LETTERS = {"k": 10**3, "t": 10**3, "m": 10**6, "mm": 10**6, "b": 10**9, "bn": 10**9, "md": 10**9}
"""Beside a currency, as in £m, k€ and TEUR."""
IN = Terms(en="in of", fr="en de d", pt="em", it="di", nl="x van", sv="i", pl="w", cs="v", ru="в")
EXCEPT = Terms(
    en="except excepting excluding other_than",
    de="außer ausser ausgenommen",
    fr="sauf excepté",
    es="excepto salvo",
    it="eccetto tranne",
    pt="exceto excepto",
    nl="behalve",
    ru="кроме за_исключением",
)
CURRENCY = Terms(
    en="dollar dollars euro euros pounds_sterling pounds sterling yen yuan francs rupees pesos",
    de="franken",
    es="dólares",
    pt="reais",
    sv="kronor kr",
    da="kroner",
    pl="zł",
    cs="kč",
    ru="руб рублей",
    zh="元",
    ja="円",
    ko="원",
)
UNITS = frozenset(
    """g kg mg µg μg ng t kt mt lb lbs oz ton tons tonne tonnes m km cm mm µm μm nm ft mi miles ha acres m2 m² km2 km²
    m3 m³ l ml µl μl gal gallons bbl barrels s ms sec min h hr hrs hours d days weeks months years yrs w kw mw gw kwh
    mwh gwh twh j kj mj gj kcal v mv kv ma hz khz mhz ghz pa kpa mpa bar psi mmhg °c °f db ppm ppb mol mmol bps
    kb mb gb tb pence cents jahre tage stunden ans jours heures años días horas anni giorni jaar dagen""".split()  # noqa: SIM905
)
"""In small letters. They count in brackets, or behind a comma or "in"."""
PER = Terms(en="per", de="je", zh="每", ja="当たり")
"""Without those that also stand in "par value" and "pro forma"."""
PER_SHARE = Terms(
    en="eps per_share per_common per_ordinary per_diluted per_basic per_class per_preferred per_weighted per_unit per_ads",  # noqa: E501
    de="je_aktie pro_aktie je_stammaktie",
    fr="par_action",
    es="por_acción",
    it="per_azione",
    pt="por_ação",
    nl="per_aandeel",
    sv="per_aktie",
    ru="на_акцию",
    zh="每股",
    ja="株当たり",
)
SHARES = Terms(
    en="shares share_count options units rsus",
    de="aktien",
    fr="actions",
    es="acciones",
    it="azioni",
    pt="ações",
    nl="aandelen",
    sv="aktier",
    zh="股数",
    ja="株式数",
)
PRICE = Terms(
    en="price prices unit_cost", de="*preis", fr="prix", es="precio", it="prezzo", pt="preço", nl="prijs", zh="单价",
    ja="単価",
)  # fmt: skip
EACH = Terms(en="each rate")
"""Over a column of prices."""
QUANTITY = Terms(
    "#",
    en="qty quantity units hours days pos no",
    de="menge anzahl",
    fr="quantité qté",
    es="cantidad",
    it="quantità",
    nl="aantal",
    zh="数量",
)
COUNT = Terms(
    en="n no number numbers count counts observations obs cases sample_size population inhabitants persons people "
    "employees headcount households",
    de="anzahl einwohner fälle",
    fr="nombre",
    es="número casos habitantes",
    it="numero casi abitanti",
    nl="aantal",
    sv="antal",
    zh="人数",
)
PERCENT = Terms(
    "% ％",
    en="percent percentage percentages per_cent pct",
    de="prozent",
    fr="pourcentage",
    es="porcentaje",
    it="percentuale",
    pt="percentual percentagem",
    nl="procent",
    ru="процент*",
    zh="百分比",
)
RATE = Terms(
    en="rate rates ratio ratios margin margins yield growth",
    de="*quote *satz *marge",
    fr="taux",
    es="tasa",
    it="tasso",
    pt="taxa",
    zh="率",
)
CHANGE = Terms(
    en="change variance increase decrease", de="veränderung", fr="variation", es="variación", it="variazione"
)
AVERAGE = Terms(
    en="mean average avg median index", de="mittel* durchschnitt*", fr="moyenne", es="media promedio", nl="gemiddeld*",
    zh="均",
)  # fmt: skip
REFERENCE = Terms(
    "# №",
    en="note notes ref reference code id page line item year account",
    de="anhang anmerkung ziffer nr pos konto jahr seite",
    fr="année compte",
    es="nota notas código año cuenta",
    it="codice anno",
    pt="ano",
    nl="toelichting jaar",
    sv="not år",
    ru="код примечание прим год",
    zh="附注 附註 序号 代码 年份",
)
"""Over a column whose numbers name something, and measure nothing."""
FRACTIONAL = Terms(
    en="rate rates ratio factor index coefficient mean average density per liter litre l",
    de="*kurs *faktor *quote dichte mittel*",
    es="tasa media índice litro",
    it="tasso indice",
    pt="taxa",
    nl="koers",
)
"""Over figures that may well have three decimals."""
POINT_CURRENCY = Terms("$ £ ¥ ₹ usd gbp jpy cny inr aud", en="dollars")
"""Their amounts are written with a decimal point."""
RUPEES = Terms("₹ rs inr", en="crore* lakh*")
COUNTED = Terms(
    "#", en="n no_of number numbers count counts df d_f freedom qty quantity", de="anzahl menge", fr="nombre",
    zh="人数 数量",
)  # fmt: skip
"""Over figures that are not rounded, as those of a population may be."""
ROUNDED = Terms(en="round* thousand* million* billion* estimate* weighted", de="gerundet rundung* tsd mio", zh="千 万")
