"""Chooses, aligns and names the tables that the pipeline found, as a template says; and learns templates."""
