"""Folder runs: finding what is due, the ledger, and putting outputs in place."""
