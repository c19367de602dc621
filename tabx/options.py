"""What a caller can choose about an extraction."""

from dataclasses import dataclass

from tabx.document import Box


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    """Bounds on one input, far above real use, past which tabx refuses at once."""

    file_mb: int = 2_000
    pages: int = 20_000
    megapixels: int = 300
    words_per_page: int = 100_000


@dataclass(frozen=True, slots=True)
class PageRanges:
    """Page numbers counted from 1, as inclusive ranges; an open end is None."""

    ranges: tuple[tuple[int, int | None], ...] = ((1, None),)

    def __contains__(self, number: int) -> bool:
        return any(first <= number and (last is None or number <= last) for first, last in self.ranges)


@dataclass(frozen=True, slots=True)
class Area:
    """A box that holds one table on each of some pages."""

    pages: PageRanges
    bbox: Box


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    pages: PageRanges = PageRanges()
    password: str | None = None
    areas: tuple[Area, ...] = ()
    locale: str | None = None
    stitch: bool = True
    limits: Limits = Limits()
