"""Table detection after ClusterTabNet: which phrases belong together, and as what.

Unlike the paper, tokens are phrases rather than words, and links are predicted between neighbours only rather than
for every pair, so the cost is linear.
"""

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits

from tabx.pipeline.detect.roles import Role
from tabx.pipeline.features.tokens import NEIGHBOURS
from training.nets.layers import MASKED, WIDTH, Batch, PhraseEncoder, mlp, take

LINK_WIDTH = 32
BOUNDARY_WEIGHT = 3.0
"""Links from one table to another are few, and each can fuse the two."""


class Detector(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.encoder = PhraseEncoder(depth=6)
        self.role = mlp(WIDTH, len(Role), WIDTH)
        self.source = nn.Linear(WIDTH, NEIGHBOURS * LINK_WIDTH)
        self.target = nn.Linear(WIDTH, NEIGHBOURS * LINK_WIDTH)
        self.link = nn.Linear(LINK_WIDTH, 1)

    def forward(self, batch: Batch) -> Batch:
        x = self.encoder(batch)
        targets = take(
            self.target(x).reshape(-1, LINK_WIDTH), batch["neighbours"] * NEIGHBOURS + torch.arange(NEIGHBOURS)
        )
        pairs = (self.source(x).reshape(-1, NEIGHBOURS, LINK_WIDTH) + targets).relu()
        return {"roles": self.role(x), "links": self.link(pairs)[:, :, 0]}  # (phrases, roles), (phrases, NEIGHBOURS)

    def losses(self, batch: Batch) -> dict[str, Tensor]:
        out = self(batch)
        weights, links = batch["role_weights"], batch["link_labels"]
        roles = -(out["roles"].float().log_softmax(1) + MASKED * batch["ruled_out_roles"]).logsumexp(1)
        link_weights = ((links == 1) + BOUNDARY_WEIGHT * (links == 0)) * weights[:, None]
        linked = binary_cross_entropy_with_logits(
            out["links"].float(), (links == 1).float(), link_weights, reduction="sum"
        )
        return {"roles": (roles * weights).sum() / weights.sum(), "links": linked / weights.sum() / 2}
