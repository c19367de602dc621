"""The pieces found on pages -> whole tables."""
