"""Makers of made-up values. Each maker writes one column, in one consistent form."""

from collections.abc import Callable
from datetime import date, timedelta
from random import Random
from string import ascii_uppercase

from training.synth.corpus import Corpus

Maker = Callable[[], str]

PLACES = """Austria,Belgium,Bulgaria,Czech Republic,Denmark,Estonia,Finland,France,Germany,Greece,Ireland,Italy,Latvia,\
Netherlands,Poland,Portugal,Spain,Sweden,United Kingdom,United States,New Zealand,South Africa,Alabama,Alaska,Arizona,\
California,District of Columbia,Florida,New York,North Carolina,Ohio,Rhode Island,Texas,West Virginia,Andhra Pradesh,\
Kerala,Tamil Nadu,San Jose,Los Angeles,Lyon,Porto,Osaka,Bosnia and Herzegovina,Korea (Rep. of),EU-27,Chile,Kenya"""
NAMES = "Smith Okafor Tanaka Müller Rossi García Novak Chen Patel Larsen Dubois Kowalski Haddad O'Neill Silva Kim"
DATE_FORMS = (
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%Y-%m-%d",
    "%d.%m.%Y",
    "%d %b %Y",
    "%b %d, %Y",
    "%d %b",
    "%m/%d",
    "%d-%b-%y",
    "%B %Y",
)
SEPARATORS = [(",", ".")] * 7 + [("", ".")] * 3 + [(".", ","), (" ", ","), (" ", "."), ("", ","), ("'", ".")]
MISSING = ["", "", "", "-", "–", "—", "..", "...", "n/a", "NA", "n.a.", "0", "*", "‡", "(X)", "†", ":", "#"]


def number(rng: Random, separators: tuple[str, str], digits: float | None = None, form: str = "{}") -> Maker:
    """Numbers of about so many digits, set into `form`."""
    size = rng.choice([1, 1.5, 2, 2, 2, 3, 3, 4, 5, 6, 8]) if digits is None else digits
    decimals = rng.choice([0, 0, 0, 2] if size > 3 else [0, 1, 1, 2, 3])
    spread, negatives = rng.choice([0.2, 0.5, 1.2]), rng.choice([0, 0, 0, 0.1, 0.4])
    negative = rng.choice(["-{}", "−{}", "({})", "({})", "–{}"] * 3 + ["- {}"])
    marks = str.maketrans({",": separators[0], ".": separators[1]})

    def make() -> str:
        text = form.format(f"{10 ** rng.gauss(size - 0.5, spread):,.{decimals}f}".translate(marks))
        return negative.format(text) if rng.random() < negatives else text

    return make


def statistic(rng: Random, separators: tuple[str, str]) -> Maker:
    a, b = number(rng, separators, rng.choice([0.5, 1, 2, 3])), number(rng, separators, rng.choice([0.5, 1, 2]))
    form = rng.choice(
        ["{} ± {}", "{} ({})", "{} ({}%)", "{} ({}–{})", "{} ({}, {})", "{} [{}; {}]", "{}\n({})", "{} to {}"]
    )
    stars = rng.choice([[""], [""], ["", "", "*", "**", "***"], ["", " *", " **"], [" a", " b", " ab"], ["", "", "^a"]])
    return lambda: form.format(a(), b(), b()) + rng.choice(stars)


def measure(rng: Random, separators: tuple[str, str]) -> Maker:
    """Any column of figures."""
    form = rng.choice(["{}"] * 14 + ["{}%", "{}%", "{} %", "${}", "{} €", "£{}", "({})", "{} kg", "{}-{{}}"])
    if form == "{}-{{}}":
        low = number(rng, separators, rng.choice([2, 4]))
        dash = rng.choice(["-", " - ", "–", " – "])
        return lambda: low() + dash + low()
    return number(rng, separators, 1.8 if "%" in form else None, form)


def dates(rng: Random) -> Maker:
    form, day = rng.choice(DATE_FORMS), [date(rng.randint(1990, 2030), 1, 1) + timedelta(rng.randrange(365))]

    def make() -> str:
        day[0] += timedelta(rng.choice([0, 0, 1, 2, 9, 40]))
        return day[0].strftime(form)

    return make


def codes(rng: Random) -> Maker:
    form = rng.choice(
        ["AA-0000", "000000", "A00", "AAA", "00.00.0", "AAA000-00", "0000 0000", "A/00/000", "AA", "0x00"]
    )
    return lambda: "".join(rng.choice({"A": ascii_uppercase, "0": "0123456789"}.get(c, c)) for c in form)


def serial(rng: Random) -> Maker:
    form = rng.choice(["{}", "{}", "{}.", "({})", "1.{}"])
    count = iter(range(rng.choice([1, 1, 1, 37]), 10_000))
    return lambda: form.format(next(count))


def periods(rng: Random) -> Maker:
    year, form = (
        iter(range(rng.randint(1950, 2020), 9999)),
        rng.choice(["{0}", "{0}", "{0}", "{0}–{1:02}", "FY {0}", "Q{2} {0}"]),
    )
    return lambda: form.format(y := next(year), (y + 1) % 100, y % 4 + 1)


def labels(rng: Random, corpus: Corpus, most_words: int = 12) -> Maker:
    return lambda: corpus.label(rng, most_words)


def places(rng: Random) -> Maker:
    return lambda: rng.choice(PLACES.split(","))


def people(rng: Random) -> Maker:
    form = rng.choice(["{0} {1}", "{0}, {2}.", "{2}. {0}", "{0} & {1} Ltd", "{0} {1} Holdings, Inc."])
    return lambda: form.format(*rng.sample(NAMES.split(), 2), rng.choice(ascii_uppercase))


def choices(rng: Random, corpus: Corpus) -> Maker:
    marks = [
        ["Yes", "No"],
        ["✓", ""],
        ["✓", "✗"],
        ["☑", "☐"],
        ["●", "○", ""],
        ["X", "", ""],
        ["•", ""],
        ["+", "-", "++"],
        ["High", "Medium", "Low"],
        ["Y", "N"],
    ]
    options = rng.choice(marks) if rng.random() < 0.6 else [corpus.label(rng, 3) for _ in range(rng.randint(1, 4))]
    return lambda: rng.choice(options)


def prose(rng: Random, corpus: Corpus) -> Maker:
    """Sentences, paragraphs or lists."""
    longest, stop = rng.choice([6, 10, 16, 30, 50, 90]), rng.choice(["", "."])
    bullet = rng.choice([None] * 5 + ["• ", "• ", "•", "- ", "* ", "· ", "", "{}. "])

    def make() -> str:
        if bullet is None:
            return corpus.sentence(rng, 2, longest).rstrip(".") + stop
        items = range(1, rng.choice([2, 3, 3, 4, 6]))
        return "\n".join(bullet.format(i) + corpus.sentence(rng, 2, min(longest, 16)) + stop for i in items)

    return make


def sparse(rng: Random, make: Maker, share: float, missing: str = "") -> Maker:
    return lambda: missing if rng.random() < share else make()
