import shutil
import subprocess

import pymupdf
import pytest
from pymupdf import mupdf

from tests.pdfs import printed, typeset

WORDS = {
    "hindi": "किताब स्थिति दिल्ली प्रिय धर्म कार्यालय आर्थिक हिंदी क्षेत्र राष्ट्रीय पूर्ति बिक्री",
    "bengali": "কিতাব দেশ কোলকাতা মৌসুম শিক্ষা কর্ম",
    "gujarati": "કિંમત વિકાસ સ્થિતિ ધર્મ",
    "punjabi": "ਕਿਤਾਬ ਸਿੰਘ ਜ਼ਿਲਾ",
    "tamil": "சென்னை கோவை மொத்தம் விலை",
    "malayalam": "കേരളം കൊച്ചി വില പ്രദേശം",
    "telugu": "తెలుగు జిల్లా మొత్తం",
    "kannada": "ಕನ್ನಡ ಜಿಲ್ಲೆ ಒಟ್ಟು",
}


def as_rows(words):
    return [[word, f"{index}2"] for index, word in enumerate(words.split(), 1)]


def in_order(page):
    return [word.text for word in sorted(page.words, key=lambda word: word.y0) if not word.text.isdigit()]


@pytest.mark.parametrize("language", WORDS)
def test_words_come_out_as_typed(read, language):
    assert in_order(read(typeset(as_rows(WORDS[language])))) == WORDS[language].split()


def test_a_producer_that_does_not_shape_has_nothing_to_undo(read):
    document = pymupdf.open()
    page, words = document.new_page(), ["किताब", "गति", "विकास", "राशि"]
    writer = pymupdf.TextWriter(page.rect)
    for index, word in enumerate(words):
        writer.append((72, 100 + 20 * index), word, pymupdf.Font(script=mupdf.UCDN_SCRIPT_DEVANAGARI))
    writer.write_text(page)
    assert in_order(read(document.tobytes())) == words


def test_words_printed_by_a_browser(read, tmp_path):
    html, words = "<meta charset=utf-8>", []
    for language, script in ("hindi", "DEVANAGARI"), ("bengali", "BENGALI"), ("tamil", "TAMIL"):
        (tmp_path / language).write_bytes(pymupdf.Font(script=getattr(mupdf, f"UCDN_SCRIPT_{script}")).buffer)
        html += f"<style>@font-face{{font-family:{language};src:url({language})}}</style>"
        html += "".join(f"<div style='font-family:{language}'>{word}</div>" for word in WORDS[language].split())
        words += WORDS[language].split()
    assert in_order(read(printed(html, "html", tmp_path))) == words


def test_words_printed_by_an_office_suite(read, tmp_path):
    if not shutil.which("fc-list") or not subprocess.check_output(["fc-list", ":lang=hi"]):
        pytest.skip("no font for Hindi is installed")
    words = WORDS["hindi"].split()
    assert in_order(read(printed("\ufeff" + "\n".join(words), "txt", tmp_path))) == words
