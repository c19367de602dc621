"""The splitter and the decoder, trained as one and exported as two."""

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy

from training.nets.decoder import Decoder
from training.nets.layers import Batch
from training.nets.splitter import Splitter

USUAL_GAPS, USUAL_SLOTS = 15, 60
"""Losses are summed over a table and divided by these, so that a wrong decision costs the same in any table."""


class Structure(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.splitter, self.decoder = Splitter(), Decoder()

    def losses(self, batch: Batch) -> dict[str, Tensor]:
        split = self.splitter(batch)
        decoded = self.decoder(batch | {"memory": split["memory"]})
        header, weights = batch["header_labels"], batch["slot_weights"]
        tags = (
            cross_entropy(decoded["tags"].float(), batch["tag_labels"], ignore_index=-1, reduction="none") * weights
        ).sum()
        sums = {
            "columns": _binary(split["x_cuts"], batch["x_labels"], batch["x_weights"]) / USUAL_GAPS,
            "rows": _binary(split["y_cuts"], batch["y_labels"], batch["y_weights"]) / USUAL_GAPS,
            "tags": tags * 2 / USUAL_SLOTS,
            "header": _binary(decoded["header"], header, (header >= 0) * weights) / 2 / USUAL_SLOTS,
            "boxes": _box_loss(decoded["cell_boxes"], batch["box_labels"], weights) / 12 / USUAL_SLOTS,
        }
        return {name: loss / batch["examples"] for name, loss in sums.items()}


def _binary(logits: Tensor, labels: Tensor, weights: Tensor) -> Tensor:
    return binary_cross_entropy_with_logits(logits.float(), (labels == 1).float(), weights.float(), reduction="sum")


def _box_loss(boxes: Tensor, labels: Tensor, weights: Tensor) -> Tensor:
    """L1 plus IoU loss over the slots of filled cells."""

    def area(low: Tensor, high: Tensor) -> Tensor:
        return (high - low).clamp(min=0).prod(1)

    both = area(torch.maximum(boxes[:, :2], labels[:, :2]), torch.minimum(boxes[:, 2:], labels[:, 2:]))
    either = area(boxes[:, :2], boxes[:, 2:]) + area(labels[:, :2], labels[:, 2:]) - both
    return (((boxes - labels).abs().sum(1) + (1 - both / (either + 1e-4)) / 2) * (labels[:, 0] >= 0) * weights).sum()
