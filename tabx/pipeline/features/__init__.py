"""What the networks are given. Training builds its examples with this same code."""
