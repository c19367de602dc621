"""The Muon optimiser (Jordan et al.): momentum whose singular values are all brought near one.

PyTorch's own always computes in bfloat16, which a CPU without such instructions emulates so slowly that it is most of
a step.
"""

import torch
from torch import Tensor

MOMENTUM = 0.95
ITERATIONS = 4
QUINTIC = (3.4445, -4.775, 2.0315)
"""The odd polynomial that each iteration applies to the singular values."""
ADAMW_RMS = 0.2
"""Updates are scaled to the usual size of AdamW's, so that one learning rate serves both."""


class Muon(torch.optim.Optimizer):
    def __init__(self, matrices: list[Tensor], weight_decay: float) -> None:
        super().__init__(matrices, {"lr": 0.0, "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self) -> None:  # type: ignore[override]
        (group,) = self.param_groups
        for weight in (weight for weight in group["params"] if weight.grad is not None):
            velocity = self.state[weight].setdefault("momentum_buffer", torch.zeros_like(weight))
            velocity.lerp_(weight.grad, 1 - MOMENTUM)
            update = orthogonalised(weight.grad.lerp(velocity, MOMENTUM))
            weight.mul_(1 - group["lr"] * group["weight_decay"])
            weight.sub_(update, alpha=group["lr"] * ADAMW_RMS * max(weight.shape) ** 0.5)


def orthogonalised(matrix: Tensor) -> Tensor:
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonalised(matrix.T).T
    linear, cubic, quintic = QUINTIC
    x = (matrix / (matrix.norm() + 1e-7)).to(torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else matrix.dtype)
    for _ in range(ITERATIONS):
        square = x @ x.T
        x = linear * x + (cubic * square + quintic * square @ square) @ x
    return x.to(matrix.dtype)
