"""Painted and degraded pages and tables, for the networks that see pixels."""
