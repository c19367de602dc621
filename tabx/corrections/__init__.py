"""What a person has settled about one document, and the file that keeps it."""
