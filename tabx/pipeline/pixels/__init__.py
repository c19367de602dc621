"""Scans, screenshots and photos: pixels become an ordinary page of words, and the shared stages follow."""
