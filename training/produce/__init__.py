"""Sends made-up reports through real producers. Each cell is labelled by a dark colour of its own."""
