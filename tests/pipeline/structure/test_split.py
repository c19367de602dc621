import numpy as np
import pytest

from tabx.pipeline.structure.split import pooled


@pytest.mark.parametrize(
    ("chances", "cuts"),
    [([0, 0.2, 0.4, 0, 1], [2, 4]), ([0.3, 0, 0.4, 1], [3]), ([0.1, 0.3, 0], [])],
    ids=["neighbours share one separator", "others do not", "too little in all"],
)
def test_gaps_that_share_a_separator_s_chance_give_one_cut(chances, cuts):
    assert np.flatnonzero(pooled(np.array(chances, np.float32)) > 0.5).tolist() == cuts
