"""Rows and columns that are worked out from others, and whether they add up."""
