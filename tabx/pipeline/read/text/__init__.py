"""A page's glyphs -> the words that a reader sees."""
