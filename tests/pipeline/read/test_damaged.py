from benchmarks.damaged import FAULTS, originals, outcomes
from tests.pdfs import make_pdf, table


def test_damaged_copies_give_a_result_or_a_clear_error():
    found = list(outcomes([*originals(), make_pdf(table(), table())], range(80)))
    assert [fault for fault in found if fault[1] in FAULTS] == []
    assert {outcome for _, outcome, _ in found} == {"result", "some pages skipped", "clear error"}
