"""What the pages of `review` and `inspect` show."""
