from pathlib import Path

from tabx.conversion.inputs import plan


def outputs(arguments, folder=None):
    return [str(item.output(".json")) for item in plan(arguments, folder and Path(folder))]


def test_outputs_go_beside_the_input_or_into_the_folder():
    assert outputs(["a/report.v2.PDF", "b/report.v2.pdf", "-"]) == [
        "a/report.v2.json",
        "b/report.v2.json",
        "stdin.json",
    ]
    assert outputs(["a/report.pdf"], "out") == ["out/report.json"]


def test_inputs_with_one_stem_get_their_folders_name_in_any_order():
    assert outputs(["a/r.pdf", "b/r.pdf"], "out") == ["out/a-r.json", "out/b-r.json"]
    assert outputs(["b/r.pdf", "a/r.pdf"], "out") == ["out/b-r.json", "out/a-r.json"]


def test_no_two_inputs_share_a_name_on_any_file_system():
    arguments = ["a/r.pdf", "a/R.PDF", "x/a/r.pdf", "a-r.pdf", "a-r-2.pdf", "é.pdf", "e\u0301.pdf", "-", "stdin.pdf"]
    names = [name.casefold().replace("e\u0301", "é") for name in outputs(arguments, "out")]
    assert len(set(names)) == len(arguments)


def test_a_file_named_twice_is_converted_once():
    assert outputs(["r.pdf", "./r.pdf"]) == ["r.json"]


def test_long_names_leave_room_for_the_ending_and_stay_distinct():
    first, second = outputs(["表" * 82 + "1.pdf", "表" * 82 + "2.pdf"])
    assert first != second and len(first.encode()) < 230
