"""Labelled real pages for training: each source in turn, every page once before any comes again."""

import pickle
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np

from tabx.page import Page, centres_inside, hull, word_boxes
from tabx.pipeline.detect.roles import Role
from training.labels import label_of, labelled
from training.real.truth import labelled_pdfs, packed_pages, read_truth

NO_UPRIGHT_SHARE, NO_RULES_SHARE = 0.15, 0.15
RULES_REACH_EM = 2
FEWEST_JUDGED = 4


def source_pages(folder: Path) -> dict[str, list[bytes]]:
    """By the name of each source's folder."""
    found = {
        source.name: [page for pdf in labelled_pdfs(source) if _is_sound(pdf) for page in packed_pages(pdf)]
        for source in sorted(folder.iterdir())
    }
    return {name: pages for name, pages in found.items() if pages}


def _is_sound(pdf: Path) -> bool:
    """Where most of a publisher's tags do not fit the page, a program has guessed them, and the rest are bad too."""
    if pdf.parent.name != "tagged":
        return True
    truth = read_truth(pdf)
    return len(truth["tables"]) < FEWEST_JUDGED or len(truth["tables"]) >= len(truth["unknown"])


def epochs(rng: Random, pages: list[bytes]) -> Iterator[Page]:
    while True:
        for packed in rng.sample(pages, len(pages)):
            page, draw = pickle.loads(packed), rng.random()
            yield with_rules_erased(page, draw < NO_RULES_SHARE) if draw < NO_RULES_SHARE + NO_UPRIGHT_SHARE else page


def with_rules_erased(page: Page, level_too: bool) -> Page:
    """A ruled table without its upright rules, or with only those over and under it: real type in an unruled table."""
    labels, boxes, rules = [label_of([word]) for word in page.words], word_boxes(page.words), page.rules
    tables = np.array([label.table if label.role == Role.CELL else -1 for label in labels])
    words, weights = list(page.words), page.rule_weights
    for table in np.unique(tables[tables >= 0]):
        own = np.flatnonzero(tables == table)
        box, em = hull(boxes[own]), words[own[0]].size
        is_upright = rules[:, 0] == rules[:, 2]
        erased = is_upright & (rules[:, 1] < box[3]) & (rules[:, 3] > box[1])
        if erased.sum() < 3:
            continue
        inner = box + em * np.array([-RULES_REACH_EM, RULES_REACH_EM, RULES_REACH_EM, 0])
        kept = ~(erased | (level_too & centres_inside(rules, inner)))
        rules, weights = rules[kept], weights[kept[: len(weights)]]
        for i in own.tolist():
            words[i] = labelled(words[i], labels[i]._replace(loose=True))
    return replace(page, words=words, rules=rules, rule_weights=weights)
