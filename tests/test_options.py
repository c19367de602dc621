import pytest

from tabx.errors import UsageError
from tabx.options import Area, PageRanges


@pytest.mark.parametrize(
    ("given", "expected"), [("1,3-5,8-", [1, 3, 4, 5, 8, 9]), (" 2 - 3 ", [2, 3]), (4, [4]), (range(2, 4), [2, 3])]
)
def test_pages(given, expected):
    pages = PageRanges.parse(given)
    assert [number for number in range(1, 10) if number in pages] == expected


@pytest.mark.parametrize("given", ["", "0", "5-3", "a", "1,,2", "-3", "1-2-3", "1 2", 0, -1, [], [1.5]])
def test_bad_pages_are_refused(given):
    with pytest.raises(UsageError, match=r"--pages: .* 1,3-5,8-"):
        PageRanges.parse(given)


def test_area():
    assert Area.parse("1,3-:72, 100.5,540,380") == Area(PageRanges(((1, 1), (3, None))), (72, 100.5, 540, 380))


@pytest.mark.parametrize("given", ["1,2,3,4", "1:1,2,3", "1:5,5,1,9", "x:0,0,9,9", "1:0,0,inf,9", "1:nan,0,9,9"])
def test_bad_areas_are_refused(given):
    with pytest.raises(UsageError, match="--area"):
        Area.parse(given)
