"""A flat view of a table -> its words, rules and fills."""
