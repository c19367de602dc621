"""The transformer that every network here is built from.

A batch is its examples' items laid end to end, with index arrays saying who may look at whom, so nothing is padded
to the longest example and the exported graph is the one that was trained.
"""

from typing import NamedTuple

import torch
from torch import Tensor, nn

from tabx.pipeline.features.text import SYMBOLS, VOCABULARY
from tabx.pipeline.features.tokens import NEIGHBOURS, TOKEN_FEATURES

WIDTH = 128
HEADS = 4
MESSAGE = 24
SYMBOL_WIDTH = 16
MASKED = -1e4

Batch = dict[str, Tensor]


class Windows(NamedTuple):
    queries: Tensor  # (windows, Q)
    keys: Tensor  # (windows, K)
    places: Tensor  # (items,)
    bias: Tensor  # (windows, HEADS, Q, K)


def take(x: Tensor, index: Tensor) -> Tensor:
    """x[index], with a faster backward pass."""
    return x.index_select(0, index.reshape(-1)).reshape(*index.shape, x.shape[-1])


def pool(x: Tensor, index: Tensor, counts: Tensor) -> Tensor:
    """Mean and maximum of the non-negative x (items, d) in each group, given the groups' sizes (groups, 1)."""
    x = x.float()
    empty, index = x.new_zeros(counts.shape[0], x.shape[1]), index[:, None].expand_as(x)
    return torch.cat(
        [empty.scatter_add(0, index, x) / counts.clamp(min=1), empty.scatter_reduce(0, index, x, "amax")], 1
    )


def windows(boxes: Tensor, key_boxes: Tensor, queries: Tensor, keys: Tensor, places: Tensor, directed: bool) -> Windows:
    """Bias each head by position: row, column, near and far; or, if directed, left, right, above and below."""
    padding = (keys < 0)[:, None, :] * MASKED
    keys = keys.clamp(min=0)
    x0, y0, x1, y1 = take(boxes, queries)[:, :, None].unbind(3)
    u0, v0, u1, v1 = take(key_boxes, keys)[:, None].unbind(3)
    gap_x = torch.maximum(u0 - x1, x0 - u1).clamp(min=0)
    gap_y = torch.maximum(v0 - 0.3 - (y1 - 0.6), y0 + 0.3 - v1).clamp(min=0)
    row = padding - 3 * gap_y - 0.02 * gap_x
    column = padding - 1.5 * gap_x - 0.06 * gap_y
    if directed:
        heads = [row - 6 * (u0 > x0), row - 6 * (u0 < x0), column - 6 * (v0 > y0), column - 6 * (v0 < y0)]
    else:
        heads = [row, column, padding - 0.1 * gap_x - 0.4 * gap_y, padding - 0.03 * gap_y]
    return Windows(queries, keys, places, torch.stack(heads, 1))


class Attention(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.query, self.key, self.value = (nn.Linear(WIDTH, WIDTH, bias=False) for _ in range(3))
        self.out = nn.Linear(WIDTH, WIDTH, bias=False)

    def forward(self, x: Tensor, memory: Tensor, window: Windows) -> Tensor:
        def heads(items: Tensor, index: Tensor) -> Tensor:  # (windows, HEADS, Q or K, d)
            return take(items, index).reshape(-1, index.shape[1], HEADS, WIDTH // HEADS).transpose(1, 2)

        query = heads(self.query(x) * (WIDTH // HEADS) ** -0.5, window.queries)
        scores = query @ heads(self.key(memory), window.keys).transpose(2, 3) + window.bias.to(query.dtype)
        mixed = scores.softmax(3) @ heads(self.value(memory), window.keys)
        return self.out(take(mixed.transpose(1, 2).reshape(-1, WIDTH), window.places))


class Block(nn.Module):
    """Optional windowed attention, then a feed-forward layer that also hears from each of the item's neighbours."""

    def __init__(self, neighbours: int, attends: bool = False) -> None:
        super().__init__()
        self.attention_norm = nn.LayerNorm(WIDTH) if attends else None
        self.attention = Attention() if attends else None
        self.norm = nn.LayerNorm(WIDTH)
        self.send = nn.Linear(WIDTH, neighbours * MESSAGE)
        self.up = nn.Linear(WIDTH + neighbours * MESSAGE, 2 * WIDTH)
        self.down = nn.Linear(2 * WIDTH, WIDTH)

    def forward(
        self, x: Tensor, neighbours: Tensor, window: Windows | None = None, memory: Tensor | None = None
    ) -> Tensor:
        if self.attention and self.attention_norm:
            h = self.attention_norm(x)
            x = x + self.attention(h, h if memory is None else memory, window)
        h = self.norm(x)
        sides = neighbours.shape[1]
        heard = take(self.send(h).reshape(-1, MESSAGE), neighbours * sides + torch.arange(sides))
        return x + self.down(self.up(torch.cat([h.to(heard.dtype), heard.flatten(1)], 1)).relu())


def mlp(inputs: int, outputs: int, hidden: int = 2 * WIDTH) -> nn.Module:
    return nn.Sequential(nn.Linear(inputs, hidden), nn.ReLU(), nn.Linear(hidden, outputs))


class PhraseEncoder(nn.Module):
    """Phrases -> (phrases, WIDTH). Every second block attends, with undirected and directed heads in turn."""

    def __init__(self, depth: int) -> None:
        super().__init__()
        self.symbols = nn.Embedding(VOCABULARY, SYMBOL_WIDTH)
        nn.init.normal_(self.symbols.weight, std=0.1)
        self.embed = mlp(TOKEN_FEATURES + SYMBOLS * SYMBOL_WIDTH, WIDTH)
        self.blocks = nn.ModuleList(Block(NEIGHBOURS, attends=i % 2 == 1) for i in range(depth))
        self.norm = nn.LayerNorm(WIDTH)

    def forward(self, batch: Batch) -> Tensor:
        x = self.embed(torch.cat([batch["tokens"], take(self.symbols.weight, batch["symbols"]).flatten(1)], 1))
        boxes, indices = batch["boxes"], (batch["queries"], batch["keys"], batch["places"])
        views = [windows(boxes, boxes, *indices, directed=directed) for directed in (False, True)]
        for i, block in enumerate(self.blocks):
            x = block(x, batch["neighbours"], views[i // 2 % 2])
        return self.norm(x)
