"""What a phrase can be to a table."""

from enum import IntEnum


class Role(IntEnum):
    OTHER = 0
    CELL = 1
    CAPTION = 2
    NOTE = 3
