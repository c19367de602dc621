"""Sends made-up reports through real producers. Each cell is printed in a dark colour of its own, which is its label."""
