"""Overlapping attention windows, which keep time and memory linear on crowded pages and in long tables."""

import numpy as np
from numpy.typing import NDArray

QUERIES = 48
LOCAL_KEYS = 104
SPREAD_KEYS = 24
KEYS = LOCAL_KEYS + SPREAD_KEYS


def attention_windows(count: int, prefix: str = "") -> dict[str, NDArray]:
    """Consecutive items query together; `places` finds each item again among the windows' padded queries."""
    starts = np.arange(0, count, QUERIES)
    return {
        f"{prefix}queries": np.minimum(starts[:, None] + np.arange(QUERIES), count - 1),
        f"{prefix}keys": keys_around(starts + QUERIES // 2, count),
        f"{prefix}places": np.arange(count),
    }


def windows_along(order: NDArray[np.intp], prefix: str) -> dict[str, NDArray]:
    """Windows of the items taken in another order, such as column by column."""
    queries, keys, _ = attention_windows(len(order)).values()
    windows = {"queries": order[queries], "keys": np.where(keys < 0, -1, order[keys]), "places": np.argsort(order)}
    return {prefix + name: array for name, array in windows.items()}


def keys_around(centres: NDArray, count: int) -> NDArray[np.int64]:
    """(windows, KEYS): the items around each centre and an even sample of the rest, padded with -1."""
    if count <= KEYS:
        return np.tile(np.where(np.arange(KEYS) < count, np.arange(KEYS), -1), (len(centres), 1))
    first = np.clip(centres - LOCAL_KEYS // 2, 0, count - LOCAL_KEYS)[:, None]
    spread = np.linspace(0, count - LOCAL_KEYS - 1, SPREAD_KEYS).astype(np.int64)
    return np.hstack([first + np.arange(LOCAL_KEYS), spread + LOCAL_KEYS * (spread >= first)])


def without_padding(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    """Only a batch needs its windows to be of one width."""
    return keys[:, : np.count_nonzero(keys[0] >= 0)]
