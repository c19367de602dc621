"""What many documents of one layout have in common, and the file that says it."""
