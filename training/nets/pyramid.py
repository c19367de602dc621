"""Table detection on pixels after PyramidTabNet: a pyramid vision transformer, then a cascade that refines each box.

Unlike the paper, the two finest stages are convolutions, proposals need no anchors, and the cascade looks along a
box's four edges rather than at its inside. It also marks captions and notes, and tells whether the page lies sideways.
"""

import torch
from torch import Tensor, nn
from torch.nn.functional import avg_pool2d, grid_sample, interpolate, max_pool2d
from torch.nn.functional import binary_cross_entropy_with_logits as cross_entropy

from training.nets.layers import Batch, mlp

PAGE_PX = (384, 512)
"""The shorter and the longer side at which it is trained, in multiples of 64. The exported graph tells tabx."""
MARK_PX = 8
"""It marks squares of this side as table, and as caption or note."""
MOST_TABLES = 8
PROPOSALS = 12
HEAD_WIDTH = 32
PYRAMID_WIDTH = 32
REACHES_PX = (72, 24)
"""How far to either side of an edge each stage of the cascade looks."""
ACROSS, ALONG = 9, 8


def convolution(inputs: int, outputs: int, stride: int = 1, size: int = 3) -> nn.Module:
    layer = nn.Conv2d(inputs, outputs, size, stride, (size - stride + 1) // 2, bias=False)
    return nn.Sequential(layer, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class PyramidBlock(nn.Module):
    """PVT v2: attention to a pooled copy of the map, then a feed-forward layer with a depth-wise convolution."""

    def __init__(self, width: int, reduction: int) -> None:
        super().__init__()
        self.reduction, self.heads = reduction, width // HEAD_WIDTH
        self.norms = nn.ModuleList(nn.LayerNorm(width) for _ in range(2))
        self.query, self.key, self.value, self.out = (nn.Linear(width, width) for _ in range(4))
        self.mix = nn.Conv2d(width, width, 3, padding=1, groups=width)
        self.feed = mlp(width, width, 2 * width)

    def forward(self, x: Tensor) -> Tensor:  # (pages, height, width, channels)
        def heads(items: Tensor) -> Tensor:
            return items.reshape(x.shape[0], -1, self.heads, HEAD_WIDTH).transpose(1, 2)

        h = self.norms[0](x)
        pooled = avg_pool2d(h.permute(0, 3, 1, 2), self.reduction).permute(0, 2, 3, 1) if self.reduction > 1 else h
        scores = heads(self.query(h)) @ heads(self.key(pooled) * HEAD_WIDTH**-0.5).transpose(2, 3)
        x = x + self.out((scores.softmax(3) @ heads(self.value(pooled))).transpose(1, 2).reshape(x.shape))
        h = self.norms[1](x)
        return x + self.feed(h + self.mix(h.permute(0, 3, 1, 2)).permute(0, 2, 3, 1))


class Stage(nn.Module):
    def __init__(self, inputs: int, width: int, reduction: int) -> None:
        super().__init__()
        self.embed = convolution(inputs, width, stride=2)
        self.position = nn.Linear(2, width)
        self.rows, self.columns = nn.Linear(width, width), nn.Linear(width, width)
        self.blocks = nn.Sequential(PyramidBlock(width, reduction), PyramidBlock(width, reduction))

    def forward(self, x: Tensor) -> Tensor:
        x = self.embed(x).permute(0, 2, 3, 1)
        x = x + self.position(centres(x.shape[1], x.shape[2], 1) / x.shape[1] * 4 - 2)
        x = x + self.rows(x.mean(2, keepdim=True)) + self.columns(x.mean(1, keepdim=True))
        return self.blocks(x).permute(0, 3, 1, 2)


class Refinement(nn.Module):
    """One stage of the cascade: moves each edge, and estimates the moved box's overlap with a true one."""

    def __init__(self, reach_px: int) -> None:
        super().__init__()
        self.reach = reach_px
        self.edge = nn.Linear(ACROSS * PYRAMID_WIDTH, 64)
        self.out = mlp(4 * 64 + 2, 5, 128)

    def forward(self, features: Tensor, boxes: Tensor, size: Tensor) -> tuple[Tensor, Tensor]:
        x0, y0, x1, y1 = boxes[..., None, None].unbind(2)  # each (pages, PROPOSALS, 1, 1)
        across, along = torch.linspace(-self.reach, self.reach, ACROSS)[:, None], (torch.arange(ALONG) + 0.5) / ALONG
        xs, ys = x0 + (x1 - x0) * along + 0 * across, y0 + (y1 - y0) * along + 0 * across
        edges = [
            (x0 + across + 0 * ys, ys),
            (xs, y0 + across + 0 * xs),
            (x1 - across + 0 * ys, ys),
            (xs, y1 - across + 0 * xs),
        ]
        points = torch.stack([torch.stack(edge, 4) for edge in edges], 2) / size * 2 - 1
        seen = grid_sample(features, points.flatten(1, 3), align_corners=False).mean(3).transpose(1, 2)
        seen = self.edge(seen.reshape(-1, PROPOSALS, 4, ACROSS * PYRAMID_WIDTH)).relu().flatten(2)
        out = self.out(torch.cat([seen, ((boxes[..., 2:] - boxes[..., :2]).clamp(min=4) / 100).log()], 2)).float()
        return boxes + out[..., :4] * self.reach / 4, out[..., 4]


class Pyramid(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.fine = nn.Sequential(convolution(16, 32, size=1), convolution(32, 48, stride=2), convolution(48, 48))
        self.middle, self.coarse = Stage(48, 64, reduction=4), Stage(64, 96, reduction=1)
        self.from_coarse, self.from_middle = nn.Conv2d(96, 64, 1), nn.Conv2d(64, PYRAMID_WIDTH, 1)
        self.from_fine = nn.Conv2d(48, PYRAMID_WIDTH, 1)
        self.merge_middle, self.merge_fine = convolution(64, 64), convolution(PYRAMID_WIDTH, PYRAMID_WIDTH)
        self.propose, self.mark = nn.Conv2d(64, 5, 1), nn.Conv2d(PYRAMID_WIDTH, 2, 1)
        self.sideways = nn.Linear(48, 1)
        self.cascade = nn.ModuleList(map(Refinement, REACHES_PX))
        self.to(memory_format=torch.channels_last)  # type: ignore[call-overload]

    def stages(self, ink: Tensor) -> Batch:
        patches = nn.functional.pixel_unshuffle(ink, 4).contiguous(memory_format=torch.channels_last)
        fine = self.fine(patches)  # stride 8
        middle = self.middle(fine)  # stride 16
        middle = self.merge_middle(middle + interpolate(self.from_coarse(self.coarse(middle)), scale_factor=2.0))
        features = self.merge_fine(self.from_fine(fine) + interpolate(self.from_middle(middle), scale_factor=2.0))

        proposed = self.propose(middle).float()
        central, spots = proposed[:, :1], centres(middle.shape[2], middle.shape[3], 16).flatten(0, 1)
        reach = 48 * proposed[:, 1:].flatten(2).transpose(1, 2).clamp(max=3).exp()
        dense = torch.cat([spots - reach[..., :2], spots + reach[..., 2:]], 2)
        peaks = central - 20 * (central < max_pool2d(central, 3, 1, 1))
        best = peaks.flatten(1).topk(PROPOSALS).indices
        boxes = dense.gather(1, best[..., None].expand(-1, -1, 4))
        out = {"central": central.flatten(1), "dense": dense, "spots": spots, "marks": self.mark(features).float()}
        size, features = spots[-1] + 8, features.float()
        for i, stage in enumerate(self.cascade):
            boxes, out[f"overlaps{i}"] = stage(features, boxes.detach(), size)
            out[f"boxes{i}"] = boxes
        return out | {
            "sideways": self.sideways(fine.mean((2, 3)))[:, 0].float(),
            "peaks": out["central"].gather(1, best),
        }

    def forward(self, batch: Batch) -> Batch:
        out = self.stages(batch["ink"])
        final = {"boxes": out["boxes1"], "overlaps": out["overlaps1"], "page_px": torch.tensor(PAGE_PX)}
        return final | {name: out[name] for name in ("peaks", "marks", "sideways")}

    def losses(self, batch: Batch) -> dict[str, Tensor]:
        out, tables = self.stages(batch["ink"]), batch["tables"]
        # A spot belongs to the table that it is most central in; one within half a stride of a thin table counts.
        near, far = (
            (out["spots"][:, None] - tables[:, None, :, :2] + 6),
            (tables[:, None, :, 2:] - out["spots"][:, None] + 6),
        )
        centrality = (torch.minimum(near, far).clamp(min=0) / torch.maximum(near, far)).prod(3).sqrt()
        centrality, owner = (centrality * (tables[:, None, :, 2] > 0)).max(2)
        own = tables.gather(1, owner[..., None].expand(-1, -1, 4))
        weights = centrality / (own[..., 2:] - own[..., :2] + 12).prod(2).sqrt()
        spots = centres(out["marks"].shape[2], out["marks"].shape[3], MARK_PX)[:, :, None]
        marks = [
            ((boxes[:, None, None, :, :2] - 2 < spots) & (spots < boxes[:, None, None, :, 2:] + 2)).all(4).any(3)
            for boxes in (tables, batch["legends"])
        ]
        true_marks = torch.stack(marks, 1).float()
        known = torch.maximum(batch["known"], true_marks.amax(1, keepdim=True))
        losses = {
            "central": 6 * cross_entropy(out["central"], centrality, avg_pool2d(known[:, 0], 2).flatten(1)),
            "dense": (weights * (1 - overlap(out["dense"], own))).sum() / weights.sum().clamp(min=1e-3),
            "marks": 6 * cross_entropy(out["marks"], true_marks, known),
            "sideways": 0.3 * cross_entropy(out["sideways"], batch["sideways_labels"]),
        }
        for i, least in enumerate((0.35, 0.5)):
            boxes = out[f"boxes{i}"]
            overlaps, nearest = overlap(boxes[:, :, None], tables[:, None]).max(2)
            error = (boxes - tables.gather(1, nearest[..., None].expand(-1, -1, 4))).abs()
            matched = overlaps.detach() > least
            losses[f"boxes{i}"] = ((1 - overlaps + 0.15 * (error / 3).log1p().mean(2)) * matched).sum() / (
                matched.sum() + 1
            )
            middles = (boxes[..., :2] + boxes[..., 2:]).detach() / (out["spots"][-1] + 8) - 1
            judged = grid_sample(known[:, :1], middles[:, None], padding_mode="border", align_corners=False)[:, 0, 0]
            losses[f"overlaps{i}"] = 0.5 * cross_entropy(out[f"overlaps{i}"], overlaps.detach(), judged)
        return losses


def centres(height: int, width: int, stride: int) -> Tensor:
    """(height, width, 2): x and y of the middle of each cell of a feature map."""
    ys, xs = torch.meshgrid(torch.arange(height), torch.arange(width), indexing="ij")
    return (torch.stack([xs, ys], 2).float() + 0.5) * stride


def overlap(a: Tensor, b: Tensor) -> Tensor:
    """Intersection over union."""
    both = (torch.minimum(a[..., 2:], b[..., 2:]) - torch.maximum(a[..., :2], b[..., :2])).clamp(min=0).prod(-1)
    areas = (a[..., 2:] - a[..., :2]).clamp(min=0).prod(-1) + (b[..., 2:] - b[..., :2]).prod(-1)
    return both / (areas - both + 1e-3)
