"""The pieces found on pages -> a document."""
