"""Which regions of a page are its tables: the user's areas, or else those that the detectors find."""

from collections.abc import Sequence

from tabx.document import Box
from tabx.page import Page
from tabx.pipeline.detect.grow import with_far_rows, with_like_rows, with_whole_grids
from tabx.pipeline.detect.scanned import reconcile
from tabx.pipeline.detect.sheets import with_whole_sheet
from tabx.pipeline.detect.tables import Region, detect, given_regions
from tabx.pipeline.detect.titles import with_titles
from tabx.pipeline.detect.trim import with_grids_apart, without_outside_lines
from tabx.pipeline.layout.phrases import Layout


def find_regions(page: Page, layout: Layout, areas: Sequence[Box], turn: int) -> list[Region]:
    if areas:
        regions = given_regions(layout, page.scan.tables.tolist() if page.scan else areas, turn)
    elif page.scan:
        # Pixels lose the rules that run through a shaded row, so one grid may seem to be several. None is parted.
        regions = _outlined(page, layout, with_whole_grids(layout, reconcile(layout, detect(layout), page.scan)))
    elif page.is_prose:
        return []
    else:
        regions = with_whole_grids(layout, with_whole_sheet(layout, detect(layout)))
        regions = _outlined(page, layout, with_grids_apart(layout, regions))
    return [region for region in regions if region.is_upright(layout)]


def _outlined(page: Page, layout: Layout, regions: list[Region]) -> list[Region]:
    grown = with_far_rows(layout, with_like_rows(layout, regions))
    return with_titles(layout, without_outside_lines(layout, grown, page.number))
