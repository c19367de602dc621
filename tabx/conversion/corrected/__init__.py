"""Pieces as a person has laid them out, in place of those that were found there."""
