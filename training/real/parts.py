"""Which publishers and documents are set aside for validation."""

from collections.abc import Iterable
from hashlib import sha256

TRAIN, VALIDATION = "train", "validation"
ONE_IN = 5


def set_aside(names: Iterable[str]) -> dict[str, list[str]]:
    """The names of each part. The choice depends on nothing but the names."""
    shuffled = sorted(names, key=lambda name: sha256(name.encode()).digest())
    count = round(len(shuffled) / ONE_IN)
    return {TRAIN: shuffled[count:], VALIDATION: shuffled[:count]}
