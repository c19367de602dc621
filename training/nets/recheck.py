"""The recheck after CATT-Net: two neighbouring cells' crops -> merged or apart.

The two cells' features give an attention over the channels and the places of a crop of their surroundings. Unlike
the paper, the crops are drawn from word boxes and rules rather than rendered, and the pair's direction is given.
"""

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits

from tabx.pipeline.features.crops import CHANNELS, CROP_PX
from training.nets.layers import Batch, mlp

CELL_FEATURES, FEATURES = 16, 48
SIDE = CROP_PX // 4


def _embedding(features: int) -> nn.Module:
    return nn.Sequential(
        *(nn.Conv2d(CHANNELS + 1, features // 2, 4, 2, 1), nn.ReLU()),
        *(nn.Conv2d(features // 2, features, 4, 2, 1), nn.ReLU()),
        *(nn.Conv2d(features, features, 3, 1, 1), nn.ReLU()),
    )


class Recheck(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.cell, self.around = _embedding(CELL_FEATURES), _embedding(FEATURES)
        self.by_channel = mlp(2 * CELL_FEATURES * SIDE**2, FEATURES, 32)
        self.by_place = mlp(2 * CELL_FEATURES * SIDE**2, SIDE**2, 32)
        self.decide = mlp(FEATURES * SIDE**2, 1, 64)

    def forward(self, batch: Batch) -> Batch:
        direction = batch["above"][:, :, None, None].expand(-1, 1, CROP_PX, CROP_PX)
        first, second, around = (torch.cat([batch[name], direction], 1) for name in ("first", "second", "around"))
        cells = torch.cat([self.cell(first).flatten(1), self.cell(second).flatten(1)], 1)
        attention = self.by_channel(cells).sigmoid()[:, :, None] * self.by_place(cells).sigmoid()[:, None]
        attended = self.around(around).flatten(2) * attention * 4  # (pairs, FEATURES, SIDE * SIDE)
        return {"merged": self.decide(attended.flatten(1))[:, 0]}

    def losses(self, batch: Batch) -> dict[str, Tensor]:
        return {"merged": binary_cross_entropy_with_logits(self(batch)["merged"].float(), batch["merged_labels"])}
