"""The headers and labels that tell a quantity from what looks like one: a code, a note's number, a day or a time."""

from tabx.terms import Terms

# Numbers that name something

SECTION = Terms(
    "§",
    en="exhibit exhibit_no exhibit_number code chapter paragraph wbs",
    de="anhang ziffer kapitel abschnitt",
    es="versión",
    it="versione",
    pt="versão",
)
ITEM = Terms(
    "#",
    en="item pos position nr no id para article rule requirement criterion question task",
    zh="序号 项次",
    ja="項番",
)
NOTE = Terms(en="note notes")
PIN = Terms(en="pin pins pin_# pin_no pin_number ports")
NUMBERING = Terms(
    en="""rank ranks ranking position place note notes footnote* ref refs reference references citation* source eq
    equation formula column col line step model""",
    de="rang platz",
)

# Brackets

NEGATIVE = Terms(en="negative* losses deficit* unfavourable unfavorable decreases outflows credits")
STATISTICS = Terms(
    en="""p_value* significan* regression* coefficient* standard_error* standard_deviation* se sd sem ci t_stat*
    t_value* t_ratio* observations anova correlation* odds lsd df mean means"""
)
SAMPLE_SIZE = Terms(en="n obs observations sample_size")

# Days and times

DAY = Terms(
    en="when date dates dated day due deadline posted booked played dd_mm",
    de="*datum *tag termin valuta wertstellung buchung tt_mm", fr="jour", es="fecha día", it="data giorno", pt="dia",
    da="dato dag", fi="päivä pvm", pl="dzień", cs="den", tr="tarih", ru="дата день", zh="日期", ja="日付",
)  # fmt: skip
MONTH = Terms(
    en="month period", de="monat zeitraum", fr="mois période", es="mes", it="mese", nl="maand", ru="месяц", zh="年月"
)
TIME = Terms(
    en="""when leaves time times clock start starts begin begins ends finish until opens closes depart* dep arriv* arr
    check_in check_out kick_off ko sunrise sunset hh_mm""",
    de="*zeit *zeiten uhr beginn anfang ende ab an abfahrt ankunft", fr="heure horaire départ début fin",
    es="hora horario salida llegada", it="ora ore orario partenza", nl="*tijd vertrek aankomst", sv="tid kl",
    fi="klo aika", pl="godzina godz", cs="čas", tr="saat", ru="время", zh="时间", ja="時刻",
)  # fmt: skip
BOUND = Terms(en="from to end open close opening closing", de="von bis")
"""These head times, but prices and ranges too."""
MEASURED = Terms(
    "% $ € £ eur usd chf s ms h m km kg",
    en="""sec secs second* min mins minute* hr hrs hours days weeks months years mean average median sd per ratio rate
    price cost* amount fee fare balance value score change high low total""",
    de="std stunden *preis *betrag",
)
SERVICE = Terms(
    en="train bus ferry flight stop", de="zug haltestelle bahnhof", fr="gare arrêt", es="parada", it="treno fermata",
    nl="halte",
)  # fmt: skip
TIMETABLE = Terms(
    en="timetable* departures opening_hours opening_times", de="*fahrplan öffnungszeiten", fr="horaire*", es="horario*",
    it="orari*",
)  # fmt: skip
