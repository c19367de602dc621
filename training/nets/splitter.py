"""Row and column separators after SEMv2: features gathered along each row and column mark the separators.

Unlike the paper, the features come from phrases rather than pixels, and the separators of a text PDF are straight,
so each is one of the gaps between phrases rather than a mask.
"""

import torch
from torch import Tensor, nn

from tabx.pipeline.features.cues import GAP_CUES
from tabx.pipeline.features.gaps import GAP_FEATURES, GAP_NEIGHBOURS
from training.nets.layers import WIDTH, Batch, Block, Embedding, PhraseEncoder, pool, take

GATHERED = 40


class Separators(nn.Module):
    def __init__(self, axis: str) -> None:
        super().__init__()
        self.axis = axis
        self.gather = nn.Linear(WIDTH, 3 * GATHERED)
        self.embed = Embedding(5 * GATHERED + GAP_FEATURES, GAP_CUES)
        self.blocks = nn.ModuleList(Block(len(GAP_NEIGHBOURS)) for _ in range(2))
        self.norm = nn.LayerNorm(WIDTH)
        self.out = nn.Linear(WIDTH, 1)

    def forward(self, memory: Tensor, batch: Batch) -> Tensor:
        gaps, counts, strips, neighbours = (
            batch[f"{self.axis}_{k}"] for k in ("gaps", "counts", "strips", "neighbours")
        )
        starting, ending, crossing = self.gather(memory).relu().float().split([GATHERED] * 3, 1)
        after = pool(starting, strips[:, 0], counts[:, 0:1])
        before = take(pool(ending, strips[:, 1], counts[:, 1:2]), neighbours[:, GAP_NEIGHBOURS.index(-1)])
        # A running sum over the strips: a phrase enters where it starts and leaves where it ends.
        change = crossing.new_zeros(gaps.shape[0], GATHERED).scatter_add(
            0, strips[:, 0:1].expand_as(crossing), crossing
        )
        change = change.scatter_add(0, strips[:, 1:2].expand_as(crossing), -crossing)
        across = (change.cumsum(0) - change) / counts[:, 2:3].clamp(min=1)
        x = self.embed(torch.cat([gaps, before, after, across], 1), batch[f"{self.axis}_cues"])
        for block in self.blocks:
            x = block(x, neighbours)
        return self.out(self.norm(x))[:, 0]  # (strips,)


class Splitter(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.encoder = PhraseEncoder(depth=5, along_columns=True)
        self.columns, self.rows = Separators("x"), Separators("y")

    def forward(self, batch: Batch) -> Batch:
        memory = self.encoder(batch)
        return {"x_cuts": self.columns(memory, batch), "y_cuts": self.rows(memory, batch), "memory": memory}
