"""What printed numbers and dates mean. Whatever could mean two things stays text."""
