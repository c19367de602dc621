"""A region -> its cells."""
