import pytest

from tabx.pipeline.layout.figures import is_figure


@pytest.mark.parametrize(
    "text", ["7", "(1,204)", "−.5%", "US$ 5", "CHF 1'204.50", "<0.001", "3.2 ± 0.4", "12 kg", "1.2E-05", "980^a", "١٢"]
)
def test_figures(text):
    assert is_figure(text)


@pytest.mark.parametrize("text", ["", "–", "$", "n/a", "Q1", "A320", "Note 4", "2 large boxes", "1. Introduction"])
def test_other_texts(text):
    assert not is_figure(text)
