"""Labelled tables, held to floors. Each floor is about two tables under what was measured: raise it after a gain.

The public documents are read where ../shared is there. The reports that our own generator prints need no data.
"""

import shutil
from random import Random

import pytest

import tabx
from tabx.export.json import to_json
from training.produce import chromium
from training.produce.labelled import store
from training.produce.report import make_report
from training.score import score_set, summarise
from training.synth.corpus import load_corpus

SAMPLES = {
    "icdar2013": (2, {"teds": 0.97, "body": 0.91, "numbers": 0.995}),
    "pmc": (2, {"teds": 0.88, "body": 0.83, "numbers": 0.99}),
    "pmc-long": (3, {"teds": 0.89, "body": 0.77, "numbers": 0.93}),
    "arxiv": (3, {"teds": 0.89, "body": 0.70, "numbers": 0.97}),
    "finance": (2, {"teds": 0.88, "body": 0.91, "numbers": 0.99}),
    "office": (2, {"teds": 0.90, "body": 0.90, "numbers": 0.99}),
    "scans": (8, {"teds": 0.93, "numbers": 0.97}),
    "crops": (10, {"teds": 0.90, "numbers": 0.94}),
}
"""Of each set, every n-th document is read."""
PICTURES = ("scans", "crops")
PRINTED_KINDS = ("yearbook", "financial", "bank", "invoice", "price_list", "manual", "journal")
PRINTED_FLOORS = {"teds": 0.96, "body": 0.93, "numbers": 0.995}


def shortfalls(folder, floors, **options):
    """Reads the documents that have their labels beside them."""
    for truth in folder.glob("*.truth.json"):
        name = truth.name.removesuffix(".truth.json")
        (path,) = (each for each in folder.glob(f"{name}.*") if each.suffix != ".json")
        (folder / f"{name}.json").write_text(to_json(tabx.extract(path, **options)), "utf-8")
    scores = summarise(list(score_set(folder, folder).values()))
    print({name: round(float(score), 3) for name, score in scores.items()})
    return {name: scores[name] for name, floor in floors.items() if scores[name] < floor}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_of_public_documents(name, shared_data, tmp_path, request):
    step, floors = SAMPLES[name]
    if name in PICTURES:
        request.getfixturevalue("ocr_models")
    for truth in sorted((shared_data / "eval" / name).glob("*.truth.json"))[::step]:
        for path in truth.parent.glob(truth.name.replace("truth.json", "*")):
            (tmp_path / path.name).symlink_to(path)
    ocr = "auto" if name in PICTURES else "never"
    assert shortfalls(tmp_path, floors, stitch=name == "pmc-long", ocr=ocr) == {}


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not on PATH")
def test_reports_that_chromium_prints(tmp_path):
    corpus, folder = load_corpus(None, held_out=True), tmp_path / "reports"
    folder.mkdir()
    for kind in PRINTED_KINDS:
        report = make_report(Random(kind), corpus, kind, held_out=True, plain_text=False)
        assert store(report, chromium.produce(report, tmp_path), folder / f"{kind}.pdf")
    assert shortfalls(folder, PRINTED_FLOORS) == {}
