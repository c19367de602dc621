"""Structure decoding after TableFormer: a tag, a header flag and a regressed cell box for each slot.

Unlike the paper, the queries are the grid's slots and decode together rather than one tag after another, so there is
no length limit. The memory that they attend to is the splitter's encoding of the phrases.
"""

import torch
from torch import nn

from tabx.pipeline.features.slots import SLOT_FEATURES, SLOT_NEIGHBOURS
from training.nets.layers import WIDTH, Batch, Block, mlp, pool, windows

GATHERED = 64
TAGS = 4


class Decoder(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.gather = nn.Linear(WIDTH, GATHERED)
        self.embed = mlp(2 * GATHERED + SLOT_FEATURES, WIDTH)
        self.blocks = nn.ModuleList(Block(SLOT_NEIGHBOURS, attends=i in (0, 2)) for i in range(4))
        self.norm = nn.LayerNorm(WIDTH)
        self.tag = nn.Linear(WIDTH, TAGS + 1)
        self.box = mlp(WIDTH, 4, WIDTH // 2)

    def forward(self, batch: Batch) -> Batch:
        memory, boxes, neighbours = batch["memory"], batch["slot_boxes"], batch["slot_neighbours"]
        queries, places = batch["slot_queries"], batch["slot_places"]
        held = pool(self.gather(memory).relu(), batch["slot_of"], batch["slot_counts"])
        x = self.embed(torch.cat([batch["slots"], held], 1))
        to_phrases = windows(boxes, batch["boxes"], queries, batch["memory_keys"], places, "around")
        to_slots = windows(
            boxes + torch.tensor([0.5, 0.3, -0.5, -0.3]), boxes, queries, batch["slot_keys"], places, "around"
        )
        x = self.blocks[0](x, neighbours, to_phrases, memory)
        for block in self.blocks[1:]:
            x = block(x, neighbours, to_slots)
        x = self.norm(x)
        tags = self.tag(x)
        # A box is that of the cell's text, in fractions of the slots that the cell covers.
        return {"tags": tags[:, :TAGS], "header": tags[:, TAGS], "cell_boxes": self.box(x).float().sigmoid()}
