"""The page for checking a result against its document."""
