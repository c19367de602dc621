"""A PDF file -> the marks that each of its pages draws."""
