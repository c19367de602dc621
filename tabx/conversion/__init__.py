"""One input from its name to its outputs, written safely."""
