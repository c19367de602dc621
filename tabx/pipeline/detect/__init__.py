"""A page -> the regions that are its tables."""
