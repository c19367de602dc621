import json

import pytest

from training.score import score_document, score_set, summarise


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


def test_figures_under_the_wrong_header_have_a_right_body_but_are_not_headed():
    truth = table(["Item", "Paid out", "Paid in"], ["Rent", "12.5", "3.0"])
    swapped = table(["Item", "Paid in", "Paid out"], ["Rent", "12.5", "3.0"]) | {"doubtful": False}
    in_two_rows = table(["", "Paid", "Paid"], ["Item", "out", "in"], ["Rent", "12.5", "3.0"])
    wrong, right = (summarise([score_document([truth], [answer])]) for answer in (swapped, in_two_rows))
    assert (wrong["body"], wrong["headed"], wrong["trusted"], right["headed"]) == (1, 0, 0, 1)


@pytest.mark.parametrize(("is_partial", "body"), [(False, 0.5), (True, 1)])
def test_nothing_is_invented_where_the_labels_are_partial(tmp_path, is_partial, body):
    (tmp_path / "a.truth.json").write_text(json.dumps({"tables": [TRUTH], "partial": is_partial}))
    (tmp_path / "a.json").write_text(json.dumps({"tables": [TRUTH, table(["xx", "yy"], ["zz", "ww"])]}))
    assert summarise(list(score_set(tmp_path, tmp_path).values()))["body"] == body
