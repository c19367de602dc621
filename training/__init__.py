"""Generators, networks and the loop that trains them. Not part of the wheel."""
