"""Made-up content for the kinds of table that people convert."""

from collections.abc import Callable
from functools import partial
from random import Random

from training.synth import values
from training.synth.business import Firm, Rows
from training.synth.content import Content, from_rows
from training.synth.corpus import Corpus
from training.synth.values import MISSING, SEPARATORS, Maker

FIGURES_WITH_SPREAD = ["{0} ± {1}", "{0}±{1}", "{0} ({1})", "{0} / {0}", "{0} (+{1})"]


def _length(rng: Random, usual: int = 9) -> int:
    return max(1, min(100, round(rng.lognormvariate(0, 0.75) * usual)))


def _fill(makers: list[Maker], count: int) -> Rows:
    return [[make() for make in makers] for _ in range(count)]


def _title(rng: Random, corpus: Corpus, most_words: int = 9) -> str:
    return " ".join(rng.choice(corpus.titles).split()[:most_words])


def _any_column(rng: Random, corpus: Corpus, separators: tuple[str, str]) -> Maker:
    kinds: list[Callable[[], Maker]] = [partial(values.measure, rng, separators)] * 5
    kinds += [partial(maker, rng) for maker in (values.dates, values.codes, values.places, values.people)]
    kinds += [partial(values.choices, rng, corpus), lambda: values.labels(rng, corpus, rng.choice([2, 5, 12]))] * 2
    make = rng.choice(kinds)()
    return values.sparse(rng, make, rng.choice([0, 0, 0, 0, 0.1, 0.5, 0.9]))


def _nested_header(rng: Random, corpus: Corpus, stubs: int, groups: list[int]) -> Rows:
    """One to four levels over groups of columns of the given sizes."""
    over = values.periods(rng) if rng.random() < 0.3 else partial(_title, rng, corpus)
    stock = rng.choice([["N", "%"], ["Number", "Percent"], ["Male", "Female", "Total"], ["Mean", "SD"], [], [], [], []])
    leaves = stock + [_title(rng, corpus, rng.choice([2, 4, 8])) for _ in range(max(groups))]
    under = values.periods(rng) if rng.random() < 0.25 else None
    top: list[str] = []
    bottom: list[str] = []
    tall = rng.random() < 0.75
    for size in groups:
        names = [under() if under else leaves[i] for i in range(size)]
        top += [over(), *["<"] * (size - 1)] if size > 1 or tall else [""]
        bottom += names if size > 1 else ["^" if tall else _title(rng, corpus)]
    rows = [top, bottom] if max(groups) > 1 else [[over() for _ in groups]]
    if len(groups) > 1 and rng.random() < 0.25:
        skip = groups[0] if len(groups) > 2 and rng.random() < 0.5 else 0
        rows.insert(0, [""] * skip + [_title(rng, corpus, 14)] + ["<"] * (len(top) - skip - 1))
        if skip == 1 and tall:
            rows[0][0], rows[1][0] = rows[1][0], "^"
    names = [rng.choice(["", _title(rng, corpus, 4), _title(rng, corpus, 4)]) for _ in range(stubs)]
    for i, row in enumerate(rows):
        row[:0] = [(name if i == 0 else "^") if tall and name else name * (i == len(rows) - 1) for name in names]
    if rng.random() < 0.07:
        form = rng.choice(["({})", "{}", "[{}]"])
        rows.append([form.format(i + 1) for i in range(len(rows[0]))])
    return rows


def yearbook(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    separators, size = rng.choice(SEPARATORS), rng.choice([1, 1, 1, 2, 2, 2, 3, 4])
    count = rng.choice([1, 2, 2, 3, 3, 4, 5, 6, 10]) + (size == 1) * rng.choice([0, 1, 2, 2, 3, 6])
    groups = [size if rng.random() < 0.85 else rng.randint(1, 5) for _ in range(count)]
    stubs = rng.choice([1, 1, 1, 1, 2])
    header = _nested_header(rng, corpus, stubs, groups)
    shared = [values.measure(rng, separators) for _ in range(rng.choice([1, size, size, sum(groups)]))]
    if rng.random() < 0.12:
        shared[0] = values.statistic(rng, separators)
    absent, missing = rng.choice([0, 0, 0, 0.04, 0.2, 0.6]), rng.choice(MISSING)
    makers = [values.sparse(rng, shared[i % len(shared)], absent, missing) for i in range(sum(groups))]
    stub = rng.choice([values.places(rng), values.periods(rng), *[values.labels(rng, corpus)] * 3])
    body = _fill([stub] * stubs + makers, _length(rng, 11))
    if stubs == 2:
        step, numbered = rng.randint(2, 5), values.serial(rng) if rng.random() < 0.3 else None
        for i, row in enumerate(body):
            row[0] = numbered() if numbered else "^" if i % step else corpus.label(rng)
    if rng.random() < 0.3:
        step, centred = rng.randint(2, 8), rng.random() < 0.35
        for i in reversed(range(0, len(body), step)):
            rest = len(makers) + stubs - 1
            label = corpus.label(rng)
            body.insert(i, ["", label] + ["<"] * (rest - 1) if centred and stubs == 1 else [label] + [""] * rest)
    if rng.random() < 0.35:
        total = [rng.choice(["Total", "TOTAL", "All", "Average"]), *["<"] * (stubs - 1), *(make() for make in makers)]
        body.insert(rng.choice([0, len(body), len(body)]), total)
    return header + body, len(header)


def financial(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    count, separators, year = rng.choice([1, 2, 2, 2, 3, 3, 4, 5, 6]), rng.choice(SEPARATORS), rng.randint(1998, 2030)
    figure = values.number(rng, separators, rng.uniform(2, 7))
    amount = values.sparse(rng, figure, rng.choice([0.06, 0.06, 0.35]), rng.choice("—–--"))
    sign, note = rng.choice(["", "", "$ ", "$ ", "$", "€ ", "£"]), rng.random() < 0.25
    unit = rng.choice(["", "", "", "\n$000", "\n£m", "\nEUR million", "\n(restated)"])
    lead = [rng.choice(["", "", "(in millions)", "In thousands, except per share data"]), *["Note"] * note]
    rows = [lead + [f"{year - i % 3}{unit}" for i in range(count)]]
    if count > 1 and rng.random() < 0.5:
        span = count // 2 if count in (4, 6) else count
        names = ["Year ended December 31,", "Three months ended\nJune 30,", "Group", "As at 31 March", "Company"]
        rows.insert(0, [""] * len(lead) + [rng.choice(names) if i % span == 0 else "<" for i in range(count)])
    header_rows = len(rows)
    for _ in range(rng.choice([1, 1, 2, 3, 4, 6])):
        if rng.random() < 0.7:
            rows.append([corpus.label(rng, 6) + rng.choice(["", ":"])] + [""] * (count + note))
        items = rng.randint(2, 7)
        for i in range(items):
            label = (
                corpus.label(rng, 16)
                if i < items - 1
                else rng.choice(["Total ", "Net "]) + corpus.label(rng, 4).lower()
            )
            mark = [rng.choice(["", str(rng.randint(1, 30))])] * note
            rows.append([label, *mark, *(sign * (i in (0, items - 1)) + amount() for _ in range(count))])
    return rows, header_rows


def bank(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    return _with_labels_in_one_column(*Firm(rng, corpus).statement())


def invoice(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    firm = Firm(rng, corpus)
    return _with_labels_in_one_column(*rng.choice([firm.invoice] * 4 + [firm.payslip, firm.holdings])())


def _with_labels_in_one_column(rows: Rows, header_rows: int) -> tuple[Rows, int]:
    """Nothing shows how far the label of a total spans."""
    return [["" if text == "<" else text for text in row] for row in rows], header_rows


def price_list(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    price = values.number(rng, rng.choice(SEPARATORS), 2, rng.choice(["{}", "${}", "{} €", "{}p per kWh", "{}% p.a."]))
    makers = [values.codes(rng)] * rng.randint(0, 1) + [values.labels(rng, corpus)]
    makers += [values.choices(rng, corpus)] * rng.randint(0, 1) + [price] * rng.randint(1, 4)
    rows = [[_title(rng, corpus, 4) for _ in makers]]
    for _ in range(rng.randint(1, 4)):
        rows += [[corpus.label(rng, 4)] + [""] * (len(makers) - 1), *_fill(makers, _length(rng, 4))]
    return rows, 1


def timetable(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    form, skipped = (
        rng.choice(["{:02}:{:02}", "{:02}{:02}", "{}.{:02}", "{:02} {:02}", "{}:{:02} am"]),
        rng.choice("|—-."),
    )
    if rng.random() < 0.35:
        rows = [["Time", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday"]]
        for hour in range(8, rng.randint(11, 18)):
            slots = ["", "", corpus.label(rng, 3), corpus.label(rng, 2) + f"\nRoom {rng.randint(1, 300)}"]
            rows.append([form.format(hour, 0), *(rng.choice(slots) for _ in range(5))])
            if hour == 12:
                rows[-1][1:] = ["Lunch", *"<<<<"]
        return rows, 1
    trips, stop, gaps = rng.choice([4, 6, 9, 14, 20]), values.places(rng), rng.choice([0, 0.15, 0.4])
    rows = [[rng.choice(["", "Service", "Train no."]), *(str(rng.randint(1, 999)) for _ in range(trips))]]
    for i in range(_length(rng, 12)):
        times = [form.format(5 + (t * 50 + i * 4) // 60, (t * 50 + i * 4) % 60) for t in range(trips)]
        rows.append([stop(), *(rng.choice([skipped, ""]) if rng.random() < gaps else time for time in times)])
    return rows, 1


def form(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    separators, blank = rng.choice(SEPARATORS), rng.choice([0, 0, 0.2])
    if rng.random() < 0.3:
        count, mark = rng.randint(2, 6), rng.choice(["☐", "○", "{}", "X", "✓", "●"])
        rows = [["", *(_title(rng, corpus, 3) for _ in range(count))]]
        for _ in range(_length(rng, 7)):
            marks = ["" if mark in "X✓●" and rng.random() < 0.6 else mark.format(i + 1) for i in range(count)]
            rows.append([corpus.sentence(rng, 3, 18), *marks])
        return rows, 1
    colon, pairs = rng.choice(["", "", ":"]), rng.choice([1, 1, 1, 2])
    same = rng.choice([values.measure(rng, separators), values.labels(rng, corpus, 14), None])

    def answer() -> str:
        return "" if rng.random() < blank else (same or _any_column(rng, corpus, separators))()

    return _fill([lambda: corpus.label(rng, 6) + colon, answer] * pairs, 2 + _length(rng, 5)), 0


def slide(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    makers: list[Maker] = [values.labels(rng, corpus, 4)]
    for _ in range(rng.randint(1, 4)):
        makers.append(values.prose(rng, corpus) if rng.random() < 0.4 else _any_column(rng, corpus, (",", ".")))
    return [[_title(rng, corpus, 3) for _ in makers], *_fill(makers, rng.randint(1, 6))], 1


def manual(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    first = rng.choice(
        [values.codes(rng), values.serial(rng), *[values.labels(rng, corpus, rng.choice([2, 4, 9]))] * 3]
    )
    makers = [values.prose(rng, corpus) for _ in range(rng.choice([1, 1, 2, 3]))]
    makers += [_any_column(rng, corpus, (",", ".")) for _ in range(rng.choice([0, 0, 1, 2, 4]))]
    rng.shuffle(makers)
    body = _fill([first, *makers], _length(rng, 5))
    if rng.random() < 0.25:
        for i, row in enumerate(body):
            row.insert(0, "^" if i and rng.random() < 0.6 else corpus.label(rng, 4))
    return [[_title(rng, corpus, 4) for _ in body[0]], *body], 1


def spreadsheet(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    separators, count = rng.choice(SEPARATORS), rng.choice([2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 25, 40])
    figures = count > 12 or rng.random() < 0.15
    makers = [
        values.number(rng, separators, rng.uniform(1, 4)) if figures and i else _any_column(rng, corpus, separators)
        for i in range(count)
    ]
    makers[0] = rng.choice([values.serial(rng), values.dates(rng), values.codes(rng), values.places(rng)])
    header = [[_title(rng, corpus, 2 if figures else 4) for _ in makers]] * (rng.random() < 0.85)
    return header + _fill(makers, 2 + _length(rng, 16)), len(header)


def plain(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    """Short entries, as a script or a quick note would print them, often with no header."""
    figures = [values.serial(rng), *(values.number(rng, ("", "."), rng.choice([1, 2, 3])) for _ in range(3))]
    words = [values.labels(rng, corpus, 1), values.places(rng), values.codes(rng)]
    makers = [rng.choice(figures[:2] + words)]
    makers += rng.choices(figures[1:] if rng.random() < 0.6 else figures[1:] + words, k=rng.randint(1, 5))
    has_header = len(makers) < 3 or rng.random() < 0.65
    header = [[_title(rng, corpus, 1) for _ in makers]] * has_header
    return header + _fill(makers, rng.randint(2, 6) if has_header else rng.randint(4, 30)), len(header)


def journal(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    groups, separators = [rng.choice([1, 1, 2, 3]) for _ in range(rng.randint(2, 4))], ("", ".")
    header = _nested_header(rng, corpus, 1, groups)
    makers = [rng.choice([values.statistic, values.measure])(rng, separators) for _ in range(sum(groups))]
    if rng.random() < 0.6:  # groups of categories, some columns with one value a group
        for i, row in enumerate(header):
            row.insert(1, "<" if i == 0 and row[0] else "")
        shared = [i > 0 and rng.random() < 0.35 for i in range(len(makers))]
        body = [
            [
                "^" if i else corpus.label(rng, 5),
                corpus.label(rng, 3),
                *("^" if i and one else make() for make, one in zip(makers, shared, strict=True)),
            ]
            for _ in range(rng.randint(2, 7))
            for i in range(rng.choice([1, 2, 2, 3, 3, 4, 6]))
        ]
    elif rng.random() < 0.4:  # a correlation matrix
        figure = values.number(rng, separators, 0.3)
        count = len(makers)
        body = [
            [f"{r + 1}. {corpus.label(rng, 3)}", *(figure() * (c <= r) for c in range(count))] for r in range(count)
        ]
    else:
        body = _fill([values.labels(rng, corpus), *makers], _length(rng, 7))
    return header + body, len(header)


def results(rng: Random, corpus: Corpus) -> tuple[Rows, int]:
    """Methods against measures, as preprints compare them."""

    def method() -> str:
        stem = rng.choice([code(), corpus.label(rng, 1), corpus.label(rng, 2), corpus.label(rng, 1) + "Net"])
        tails = ["", "", "", f" [{rng.randint(1, 80)}]", f" ({who()} et al., {rng.randint(2005, 2025)})", " (ours)"]
        return (
            rng.choice(["", "", "", "", "+ ", "w/o "]) + stem + rng.choice([tails[cites], tails[cites], *tails[2::3]])
        )

    code, who, cites = values.codes(rng), lambda: rng.choice(values.NAMES.split()), rng.randrange(5)
    size, stubs = rng.choice([1, 1, 2, 2, 3, 4]), rng.choice([1, 1, 2, 2, 3])
    groups = [size if rng.random() < 0.85 else 1 for _ in range(rng.randint(2, 4) + (size == 1) * rng.randint(0, 5))]
    header, arrow = _nested_header(rng, corpus, stubs, groups), rng.choice(["", "", " ↑", "↓", " (%)"])
    longest = rng.choice([1, 1, 2, 3])
    header = [[" ".join(text.split()[:longest]) for text in row] for row in header]
    header[-1][stubs:] = [text + arrow * (len(text) > 1) for text in header[-1][stubs:]]
    digits, form = rng.choice([(1, 100), (2, 100), (3, 1), (4, 1)]), rng.choice(["{0}"] * 7 + FIGURES_WITH_SPREAD)

    def figure() -> str:
        return form.format(*(f"{rng.uniform(0.05, 1) * digits[1] * scale:.{digits[0]}f}" for scale in (1, 0.05)))

    makers = [values.sparse(rng, figure, rng.choice([0, 0, 0.15]), rng.choice(["-", "–", "", "N/A"]))] * sum(groups)
    setting = rng.choice([values.choices(rng, corpus), code, lambda: rng.choice(["✓", "✓", "", "✗"])])
    body = _fill([method] * min(stubs, 2) + [setting] * (stubs > 2) + makers, 1 + _length(rng, 6))
    step, grouping = rng.randint(2, 5), rng.random()
    for i, row in enumerate(body if stubs > 1 else []):
        if grouping < 0.7:
            row[0] = "^" if i % step else corpus.label(rng, 3)
        else:
            row[1] = setting()
    for i in reversed(range(0, len(body), step + 1)) if stubs == 1 and grouping < 0.3 else ():
        body.insert(i, [corpus.label(rng, 5)] + ["<"] * sum(groups))
    return header + body, len(header)


KINDS: dict[str, Callable[[Random, Corpus], tuple[Rows, int]]] = {
    make.__name__: make
    for make in (
        yearbook,
        financial,
        bank,
        invoice,
        price_list,
        timetable,
        form,
        slide,
        manual,
        spreadsheet,
        plain,
        journal,
        results,
    )
}


def invent(kind: str, rng: Random, corpus: Corpus) -> Content:
    return from_rows(*KINDS[kind](rng, corpus), kind)
