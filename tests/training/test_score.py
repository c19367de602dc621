import pytest

from training.score import score_document, summarise


def table(*rows):
    return {
        "page": 1,
        "cells": [{"row": r, "col": c, "text": t} for r, row in enumerate(rows) for c, t in enumerate(row)],
    }


TRUTH = table(["Item", "Change"], ["Pump", "-12.5"], ["Valve", "3.0"])


def scores(*predicted):
    return summarise([score_document([TRUTH], list(predicted))])


def test_a_right_table_scores_one_and_a_missed_one_nothing():
    assert (scores(TRUTH)["teds"], scores(TRUTH)["exact"], scores()["teds"]) == (1, 1, 0)


def test_an_invented_table_halves_the_score():
    assert scores(TRUTH, table(["xx", "yy"], ["zz", "ww"]))["teds"] == 0.5


def test_a_lost_row_costs_its_three_nodes_of_ten():
    assert scores(table(["Item", "Change"], ["Pump", "-12.5"]))["teds"] == pytest.approx(0.7)


def test_a_lost_sign_counts_against_the_numbers():
    assert scores(table(["Item", "Change"], ["Pump", "12.5"], ["Valve", "3.0"]))["numbers"] == 0.5
