"""Pages that others laid out, with labels. Each source becomes NAME.pdf beside NAME.truth.json."""
