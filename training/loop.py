"""The one training loop: mixed precision, Muon, a running average of the weights, and checkpoints to resume from."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import torch
from torch import nn
from torch.optim.swa_utils import AveragedModel

from training.muon import Muon
from training.nets.layers import Batch

PEAK_RATE = 2e-3
WARM_UP_STEPS = 60
DECAY_SHARE = 0.5
"""The rate falls to nothing over this last share of a run."""
AVERAGED_STEPS = 150
AVERAGE_EVERY = 5
SAVE_EVERY_S = 60


class Run:
    """A network in training, with all that it takes to go on after a stop."""

    def __init__(self, network: Any, checkpoint: Path, peak_rate: float = PEAK_RATE) -> None:
        self.network, self.checkpoint, self.peak_rate = network, checkpoint, peak_rate
        self.average = AveragedModel(network, avg_fn=_running_average)
        matrices = [m.weight for m in network.modules() if isinstance(m, nn.Linear) and min(m.weight.shape) >= 32]
        others = [p for p in network.parameters() if not any(p is matrix for matrix in matrices)]
        self.optimizers = [
            Muon(matrices, weight_decay=0.03),
            torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0.01, fused=True),
        ]
        self.steps = self.examples = 0
        if checkpoint.exists():
            saved = torch.load(checkpoint)
            for part, state in zip(self._parts(), saved["states"], strict=True):
                part.load_state_dict(state)
            self.steps, self.examples = saved["counts"]

    def _parts(self) -> list[Any]:
        return [self.network, self.average, *self.optimizers]

    def save(self) -> None:
        self.checkpoint.parent.mkdir(parents=True, exist_ok=True)
        partial = self.checkpoint.with_suffix(".partial")
        states = [part.state_dict() for part in self._parts()]
        torch.save({"states": states, "counts": (self.steps, self.examples)}, partial)
        partial.replace(self.checkpoint)

    def step(self, batch: Batch, progress: float) -> dict[str, float]:
        rate = self.peak_rate * min((self.steps + 1) / WARM_UP_STEPS, 1, (1 - progress) / DECAY_SHARE + 0.01)
        with torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported()):
            losses = self.network.losses(batch)
        torch.stack(list(losses.values())).sum().backward()
        if nn.utils.clip_grad_norm_(self.network.parameters(), 1.0, foreach=True).isfinite():
            for optimizer in self.optimizers:
                optimizer.param_groups[0]["lr"] = rate
                optimizer.step()
        self.network.zero_grad()
        if self.steps % AVERAGE_EVERY == 0:
            self.average.update_parameters(self.network)
        self.steps += 1
        self.examples += int(batch["examples"])
        return {name: loss.item() for name, loss in losses.items()}

    def train(self, batches: Iterator[Batch], steps: int, report: Callable[[dict[str, float] | None], None]) -> None:
        """Go on until the run has had so many steps in all. `report` gets the mean losses at each checkpoint."""
        history, saved = defaultdict(list), time.monotonic()
        while self.steps < steps:
            for name, loss in self.step(next(batches), self.steps / steps).items():
                history[name].append(loss)
            means = None
            if time.monotonic() - saved > SAVE_EVERY_S or self.steps == steps:
                self.save()
                means = {name: sum(losses) / len(losses) for name, losses in history.items()}
                history, saved = defaultdict(list), time.monotonic()
            report(means)


def _running_average(average: torch.Tensor, weight: torch.Tensor, count: torch.Tensor | int) -> torch.Tensor:
    return average.lerp(weight, max(AVERAGE_EVERY / AVERAGED_STEPS, 4 / (int(count) + 4)))
