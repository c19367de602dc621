"""The one test for a figure. It goes by the look of a text; what the figure is worth is for `meaning` to say."""

import re
from functools import lru_cache

from tabx.locales import CURRENCY_SIGN, MAJOR_CURRENCIES

_FIGURE = re.compile(
    rf"[\W_]*(?:(?:{CURRENCY_SIGN}|{'|'.join(sorted(MAJOR_CURRENCIES))})[\W_]*)?\d(?!.*[^\W\d_]{{4}})", re.S
)


@lru_cache(maxsize=1 << 14)
def is_figure(text: str) -> bool:
    """Whether a digit comes first, but for signs, brackets and a currency, and no word of four letters follows.

    So "(1,204)", "US$ 5", "<0.001", "3.2 ± 0.4" and "12 kg" are figures, and "Q1", "–" and "2 large boxes" are not.
    """
    return _FIGURE.match(text) is not None
