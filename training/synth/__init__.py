"""Made-up tables and pages with exact labels."""
