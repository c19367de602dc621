"""What a table's cells mean. This adds to the cells, and changes no text."""
