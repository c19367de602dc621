import os
from pathlib import Path

import pytest

from tabx.folders.search import Patterns, common_root, scan
from tests.runs import put


@pytest.fixture(autouse=True)
def in_an_empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def found(*folders, output="out", **patterns):
    paths, chosen = [Path(folder) for folder in folders], Patterns(**patterns)
    listings = list(scan(common_root(paths), paths, Path(output), chosen))
    names = [listing.folder + name for listing in listings for name in listing.names]
    return list(filter(chosen.takes, names)), sum(listing.others for listing in listings)


def touch(*paths):
    for path in paths:
        put(path, b"")


def test_other_types_hidden_names_and_pipes_are_counted():
    touch("in/b.PDF", "in/a/scan.jpeg", "in/notes.txt", "in/._b.pdf", "in/.snapshot/b.pdf", "in/x.pdf/y.tif")
    os.mkfifo("in/pipe.pdf")
    assert found("in") == (["b.PDF", "a/scan.jpeg", "x.pdf/y.tif"], 3)


def test_links_are_followed_once_and_loops_not_at_all():
    touch("in/z/a.pdf", "elsewhere/b.pdf", "beside.pdf")
    links = {
        "in/z/up": "..",
        "in/above": "..",
        "in/alias": "z",
        "in/self.pdf": "self.pdf",
        "in/more": "../elsewhere",
        "in/twice": "../elsewhere",
        "elsewhere/back": "../in",
        "in/c.pdf": "../beside.pdf",
    }
    for link, target in links.items():
        os.symlink(target, link)
    assert found("in") == (["c.pdf", "more/b.pdf", "z/a.pdf"], 1)


def test_a_link_to_the_parent_of_another_links_target_adds_the_rest():
    touch("in/a.pdf", "share/b.pdf", "share/2024/c.pdf")
    os.symlink("../share/2024", "in/2024")
    os.symlink("../share", "in/all")
    assert found("in")[0] == ["a.pdf", "2024/c.pdf", "all/b.pdf"]


def test_an_output_folder_inside_the_input_is_left_out():
    touch("in/a.pdf", "in/out/a.csv", "in/out/b.pdf")
    assert found("in", output="in/out") == (["a.pdf"], 0)


def test_patterns_match_names_and_paths():
    touch("in/a.PDF", "in/a.png", "in/2024/b.pdf", "in/2024/drafts/c.pdf", "in/2025/d.pdf")
    assert found("in", include=["*.pdf"], exclude=["drafts/", "d.*"])[0] == ["a.PDF", "2024/b.pdf"]
    assert found("in", include=["2024/*", "**/a.png"])[0] == ["a.png", "2024/b.pdf", "2024/drafts/c.pdf"]


def test_several_folders_keep_the_names_that_tell_them_apart():
    touch("x/2024/in/a.pdf", "x/2025/in/a.pdf", "x/2025/in/sub/b.pdf", "x/other.pdf")
    assert found("x/2025/in", "x/2024/in", "x/2025/in/sub")[0] == [
        "2024/in/a.pdf",
        "2025/in/a.pdf",
        "2025/in/sub/b.pdf",
    ]
