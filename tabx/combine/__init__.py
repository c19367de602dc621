"""`--combine`: the tables of many inputs become one for each header, with one input in memory at a time."""
