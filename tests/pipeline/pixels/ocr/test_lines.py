from types import SimpleNamespace

import numpy as np
import pytest

from tabx.page import as_boxes

pytest.importorskip("cv2")
from tabx.pipeline.pixels.ocr.lines import FINDING_EM_PX, find_lines

INK = np.zeros((400, 800), np.uint8)
NO_DETECTOR = SimpleNamespace(find_lines=lambda _: pytest.fail("clean print was shown to the detector"))


def letters(x, y, count):
    return [(x + 14 * i, y, x + 14 * i + 12, y + 17) for i in range(count)]


def test_clean_print_is_parted_at_wide_gaps_and_rules_without_the_detector():
    blobs = as_boxes([*letters(20, 20, 5), *letters(200, 20, 4), *letters(264, 20, 4), *letters(20, 48, 3)])
    lines = find_lines(INK, blobs, as_boxes([259, 0, 259, 100]), NO_DETECTOR)
    assert sorted((lines[:, :2] + 6).tolist()) == [[20, 20], [20, 48], [200, 20], [264, 20]]


def test_the_detector_sees_only_the_lines_that_touch():
    shown = []

    def detector(gray):
        shown.append(gray.shape)
        return as_boxes([(42, 42, 120, 70), (42, 60, 120, 88)]) * FINDING_EM_PX / 24

    blobs = as_boxes([*letters(100, 100, 5), *letters(100, 118, 5), *letters(500, 300, 5)])
    assert len(find_lines(INK, blobs, as_boxes(), SimpleNamespace(find_lines=detector))) == 3
    assert len(shown) == 1 and max(shown[0]) < 100
