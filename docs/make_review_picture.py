"""Make review.png: the review page on a laptop's screen, at a doubt about a made-up statement.

Run it as `python -m docs.make_review_picture`. It needs Chromium on PATH, and the extra `dev`.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import pymupdf

from benchmarks.review import chromium, reviewing
from benchmarks.statements import statement

DOCS = Path(__file__).resolve().parent
SEED, MISPRINTED_ROW, SCALE = 12, 6, 1.25
PAINTING_MS = 3000


def misprinted_statement() -> bytes:
    """Two digits of one balance are swapped, which is doubted whatever the networks make of the page."""
    made = statement(SEED, 2, has_income=True, repeats_header=True)
    right = made.rows[MISPRINTED_ROW][-1]
    with pymupdf.open(stream=made.pdf) as pdf:
        (box,) = pdf[0].search_for(right)
        pdf[0].add_redact_annot(box)
        pdf[0].apply_redactions()
        pdf[0].insert_text((box.x0, box.y1 - 2.7), right[:-5] + right[-4:-6:-1] + right[-3:], fontsize=9)
        return pdf.tobytes()


def main() -> None:
    with TemporaryDirectory() as folder, chromium() as browser:
        path = Path(folder, "january.pdf")
        path.write_bytes(misprinted_statement())
        with reviewing(browser, path, SCALE) as (page, _):
            page.wait_for_selector(".doubt.current")
            page.wait_for_selector("body[aria-busy=false]")
            page.wait_for_timeout(PAINTING_MS)
            page.screenshot(path=DOCS / "review.png")


if __name__ == "__main__":
    main()
