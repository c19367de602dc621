import numpy as np

from tabx.pipeline.read.neighbours import may_be_near


def test_the_quick_test_never_misses_a_near_pair_and_clears_most_others():
    chance, answers = np.random.default_rng(0), []
    for _ in range(500):
        x, y, dx = chance.uniform(-50, 50, 20), chance.uniform(-50, 50, 20), chance.uniform(0, 3, 20)
        near = (np.abs(x - x[:, None]) <= dx[:, None]) & (np.abs(y - y[:, None]) <= 2)
        answers.append((near.sum() > len(x), may_be_near(x, y, dx, 2)))
    assert (True, False) not in answers
    assert answers.count((False, False)) > answers.count((False, True))
