"""The transformer that every network here is built from.

A batch is its examples' items laid end to end, with index arrays saying who may look at whom, so nothing is padded
to the longest example and the exported graph is the one that was trained.
"""

from typing import Any, NamedTuple

import torch
from torch import Tensor, nn

from tabx.pipeline.features.cues import PHRASE_CUES, width_of
from tabx.pipeline.features.text import SYMBOLS, VOCABULARY
from tabx.pipeline.features.tokens import NEIGHBOURS, TOKEN_FEATURES

WIDTH = 128
HEADS = 4
MESSAGE = 24
SYMBOL_WIDTH = 16
MASKED = -1e4
CUE_GAIN = 3.0
"""Weights that start at 0 have far to go in a short run."""

Batch = dict[str, Tensor]


class Windows(NamedTuple):
    queries: Tensor  # (windows, Q)
    keys: Tensor  # (windows, K)
    places: Tensor  # (items,)
    bias: Tensor  # (windows, HEADS, Q, K)


def take(x: Tensor, index: Tensor) -> Tensor:
    """x[index], with a faster backward pass."""
    if torch.onnx.is_in_onnx_export():
        return x[index]
    return x.index_select(0, index.reshape(-1)).reshape(*index.shape, x.shape[-1])


def pool(x: Tensor, index: Tensor, counts: Tensor) -> Tensor:
    """Mean and maximum of the non-negative x (items, d) in each group, given the groups' sizes (groups, 1)."""
    x = x.float()
    empty, index = x.new_zeros(counts.shape[0], x.shape[1]), index[:, None].expand_as(x)
    return torch.cat(
        [empty.scatter_add(0, index, x) / counts.clamp(min=1), empty.scatter_reduce(0, index, x, "amax")], 1
    )


def windows(boxes: Tensor, key_boxes: Tensor, queries: Tensor, keys: Tensor, places: Tensor, heads: str) -> Windows:
    """Bias each head by position. 'around': row, column, near and far. 'sides': left, right, above and below.
    'column': the whole column, its top, and above and below."""
    padding = (keys < 0)[:, None, None] * MASKED
    keys = keys.clamp(min=0)
    x0, y0, x1, y1 = take(boxes, queries)[:, None].split(1, 3)
    u0, v0, u1, v1 = take(key_boxes, keys).transpose(1, 2)[:, :, None].split(1, 1)
    gap_x, gap_y = torch.maximum(u0 - x1, x0 - u1).relu(), torch.maximum(v0 - (y1 - 0.3), y0 + 0.3 - v1).relu()
    row = padding - 3 * gap_y - 0.02 * gap_x
    column = padding - 1.5 * gap_x - 0.06 * gap_y
    if heads == "sides":
        biases = [row - 6 * (u0 > x0), row - 6 * (u0 < x0), column - 6 * (v0 > y0), column - 6 * (v0 < y0)]
    elif heads == "column":
        whole = padding - 1.5 * gap_x
        biases = [whole, whole - 0.05 * (v0 - y0), column - 6 * (v0 > y0), column - 6 * (v0 < y0)]
    else:
        biases = [row, column, padding - 0.1 * gap_x - 0.4 * gap_y, padding - 0.03 * gap_y]
    return Windows(queries, keys, places, torch.cat(biases, 1))


class Attention(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.query, self.key, self.value = (nn.Linear(WIDTH, WIDTH, bias=False) for _ in range(3))
        self.out = nn.Linear(WIDTH, WIDTH, bias=False)

    def forward(self, x: Tensor, memory: Tensor, window: Windows) -> Tensor:
        keys, values = (take(layer(memory), window.keys) for layer in (self.key, self.value))
        mix = _FusedMixing.apply if torch.onnx.is_in_onnx_export() else _mixed
        mixed = mix(take(self.query(x), window.queries), keys, values, window.bias)
        return self.out(take(mixed.reshape(-1, WIDTH), window.places))


def _mixed(queries: Tensor, keys: Tensor, values: Tensor, bias: Tensor) -> Tensor:
    """(windows, Q, WIDTH), from keys and values of (windows, K, WIDTH)."""
    queries, keys, values = (each.unflatten(2, (HEADS, -1)).transpose(1, 2) for each in (queries, keys, values))
    scores = (queries * (WIDTH // HEADS) ** -0.5) @ keys.transpose(2, 3) + bias.to(queries.dtype)
    return (scores.softmax(3) @ values).transpose(1, 2).flatten(2)


class _FusedMixing(torch.autograd.Function):
    """onnxruntime has one operator for it."""

    @staticmethod
    def forward(_: object, *inputs: Tensor) -> Tensor:
        return _mixed(*inputs)

    @staticmethod
    def symbolic(graph: Any, queries: Any, keys: Any, values: Any, bias: Any) -> Any:
        absent = graph.op("prim::Constant").setType(torch.OptionalType.ofTensor())
        mixed = graph.op(
            "com.microsoft::MultiHeadAttention", queries, keys, values, absent, absent, bias, num_heads_i=HEADS
        )
        return mixed.setType(queries.type())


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
        sides = self.send.out_features // MESSAGE
        heard = take(self.send(h).reshape(-1, MESSAGE), neighbours * sides + torch.arange(sides))
        return x + self.down(self.up(torch.cat([h.to(heard.dtype), heard.flatten(1)], 1)).relu())


def mlp(inputs: int, outputs: int, hidden: int = 2 * WIDTH) -> nn.Module:
    return nn.Sequential(nn.Linear(inputs, hidden), nn.ReLU(), nn.Linear(hidden, outputs))


class Embedding(nn.Sequential):
    """Features and cues -> (items, WIDTH). The cues start at no weight, so that weights from without them go on."""

    def __init__(self, features: int, cues: dict[str, slice]) -> None:
        super().__init__(*mlp(features, WIDTH).children(), nn.Linear(width_of(cues), 2 * WIDTH, bias=False))
        nn.init.zeros_(self.get_parameter("3.weight"))

    def forward(self, features: Tensor, cues: Tensor) -> Tensor:  # type: ignore[override]
        widen, relu, narrow, of_cues = self
        return narrow(relu(widen(features) + of_cues(cues * CUE_GAIN)))


class PhraseEncoder(nn.Module):
    """Phrases -> (phrases, WIDTH). Every second block attends, with undirected and directed heads in turn.

    Their windows run along the lines. With `along_columns`, the block between the first two has windows that run down.
    """

    def __init__(self, depth: int, along_columns: bool = False) -> None:
        super().__init__()
        self.symbols = nn.Embedding(VOCABULARY, SYMBOL_WIDTH)
        nn.init.normal_(self.symbols.weight, std=0.1)
        self.embed = Embedding(TOKEN_FEATURES + SYMBOLS * SYMBOL_WIDTH, PHRASE_CUES)
        self.along_columns = along_columns
        self.blocks = nn.ModuleList(Block(NEIGHBOURS, i % 2 == 1 or (along_columns and i == 2)) for i in range(depth))
        if along_columns:
            nn.init.zeros_(self.get_parameter("blocks.2.attention.out.weight"))
        self.norm = nn.LayerNorm(WIDTH)

    def forward(self, batch: Batch) -> Tensor:
        symbols = take(self.symbols.weight, batch["symbols"]).flatten(1)
        x = self.embed(torch.cat([batch["tokens"], symbols], 1), batch["cues"])
        boxes, indices = batch["boxes"], (batch["queries"], batch["keys"], batch["places"])
        views = [windows(boxes, boxes, *indices, heads) for heads in ("around", "sides")]
        for i, block in enumerate(self.blocks):
            view = views[i // 2 % 2]
            if self.along_columns and i == 2:
                view = windows(
                    boxes, boxes, batch["column_queries"], batch["column_keys"], batch["column_places"], "column"
                )
            x = block(x, batch["neighbours"], view)
        return self.norm(x)
