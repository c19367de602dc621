"""The read stage: a PDF's pages as words, rules, fills and graphics, and as pixels on demand."""

from tabx.pipeline.read.pdf import Pdf, open_pdf

__all__ = ["Pdf", "open_pdf"]
