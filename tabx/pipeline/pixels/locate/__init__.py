"""Where the tables of a picture are, and how they are bent."""
