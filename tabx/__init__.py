"""Get the tables out of PDFs."""
