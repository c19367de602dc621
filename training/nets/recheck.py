"""The recheck after CATT-Net: rendered crops of two neighbours -> joined or apart.

The two neighbours' features give an attention over the channels and the places of a crop of their surroundings.
Unlike in the paper, the neighbours may also be whole strips of the table, the question is given, and the answer
is added to the other networks' log-odds.
"""

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits

from tabx.pipeline.features.crops import AROUND_PX, OWN_PX, Question
from training.nets.layers import Batch, mlp

OWN_FEATURES, FEATURES, STRIDE = 16, 48, 8
OWN_PLACES, PLACES = (width * height // STRIDE**2 for width, height in (OWN_PX, AROUND_PX))


def _embedding(channels: int, features: int) -> nn.Module:
    return nn.Sequential(
        *(nn.Conv2d(channels + len(Question), features // 3, 4, 2, 1), nn.ReLU()),
        *(nn.Conv2d(features // 3, features // 2, 4, 2, 1), nn.ReLU()),
        *(nn.Conv2d(features // 2, features, 4, 2, 1), nn.ReLU()),
    )


class Recheck(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.own, self.around = _embedding(1, OWN_FEATURES), _embedding(2, FEATURES)
        self.by_channel = mlp(2 * OWN_FEATURES * OWN_PLACES, FEATURES, 32)
        self.by_place = mlp(2 * OWN_FEATURES * OWN_PLACES, PLACES, 32)
        self.decide = mlp(FEATURES * PLACES, 1, 64)

    def forward(self, batch: Batch) -> Batch:
        def asked(crops: Tensor) -> Tensor:  # (pairs, channels + questions, height, width)
            return torch.cat(
                [crops.float() / 64, batch["questions"][:, :, None, None].expand(-1, -1, *crops.shape[2:])], 1
            )

        both = torch.cat([self.own(asked(batch[name])).flatten(1) for name in ("first", "second")], 1)
        attention = self.by_channel(both).sigmoid()[:, :, None] * self.by_place(both).sigmoid()[:, None]
        attended = self.around(asked(batch["around"])).flatten(2) * attention * 4  # (pairs, FEATURES, PLACES)
        return {"joined": self.decide(attended.flatten(1))[:, 0]}

    def losses(self, batch: Batch) -> dict[str, Tensor]:
        odds = batch["first_opinion"] + self(batch)["joined"].float()
        return {"joined": binary_cross_entropy_with_logits(odds, batch["joined_labels"])}
