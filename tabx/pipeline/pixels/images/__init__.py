"""An image -> ink, its skew and type size, and views of it."""
