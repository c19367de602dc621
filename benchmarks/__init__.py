"""Measurements of accuracy, time and memory. Run them on an idle machine."""
