"""Real reports that come out again and again: their long form must hold the figures that they are known to have."""

import csv
import io
import json
import re
from collections import Counter, defaultdict
from difflib import SequenceMatcher

import pytest

STEPS = {"wages": 6, "collections": 4, "cash": 4, "obligations": 4, "statements": 1}
"""Of each series, every n-th file is read."""
LEAST_RIGHT, LEAST_TOGETHER = 0.99, 0.98


def plain(text):
    return re.sub(r"[\W_]", "", text.casefold())


def is_near(wanted, got):
    wanted, got = plain(wanted), plain(got)
    return bool(got) and (wanted in got or SequenceMatcher(None, wanted, got).ratio() >= 0.75)


AGREES = {
    "item": is_near,
    "section": lambda wanted, got: any(is_near(wanted, part) for part in got.split(" / ")) if wanted else not got,
    "role": str.__eq__,
    "column": lambda wanted, got: all(plain(text) in plain(got) for text in wanted),
    "period": lambda wanted, got: got.startswith(wanted),
    "scale": lambda wanted, got: float(got) == wanted,
}


@pytest.mark.parametrize("series", STEPS)
def test_the_known_figures_are_right_and_under_one_name(series, shared_data, ocr_models, call_tabx):
    paths = sorted((shared_data / "series" / series).glob("*.pdf"))[:: STEPS[series]]
    printed = call_tabx("convert", *paths, "--combine", "--tidy", "-o", "-").stdout.decode()
    lines = defaultdict(list)
    for line in csv.DictReader(io.StringIO(printed)):
        lines[line["source"], line["value"] and round(float(line["value"]), 6)].append(line)
    known = [(path.name, each) for path in paths for each in json.loads(path.with_suffix(".figures.json").read_bytes())]
    wrong, names = [], defaultdict(Counter)
    for source, figure in known:
        candidates = lines[source, round(figure["value"], 6)]
        right = [
            line for line in candidates if all(AGREES[key](figure[key], line[key]) for key in AGREES.keys() & figure)
        ]
        names[figure.get("group")].update({line["table"] for line in right})
        wrong += [] if right else [(source, figure, candidates)]
    assert 1 - len(wrong) / len(known) >= LEAST_RIGHT, wrong[:3]
    together = sum(max(group.values(), default=0) for group in names.values())
    assert together / (len(known) - len(wrong)) >= LEAST_TOGETHER, names
