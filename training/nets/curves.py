"""Separators on pixels after SEMv2: each has its own mask, from a kernel gathered along it, so it may slant and bend.

Unlike the paper, features are gathered along paths that follow the predicted slope of the print rather than along
straight lines, and a mask covers only a band around its path, so that the cost does not grow with the separators.
"""

import torch
from torch import Tensor, nn
from torch.nn.functional import avg_pool2d, binary_cross_entropy_with_logits, grid_sample, interpolate, pad

from tabx.pipeline.pixels.locate.bends import ACROSS_PX, ALONG_PX
from training.nets.layers import Batch, mlp
from training.nets.pyramid import centres, convolution

WIDTH, CONTEXT, KERNEL = 24, 48, 8
LEANS = 12
BAND = 3
"""A mask reaches this many cells to either side of its path."""
TRACINGS = 3
"""A path and the slope along it depend on each other; so many rounds settle both."""


def lean(ink: Tensor) -> Tensor:
    """(tables, LEANS, height / 16, width / 16): how the print leans, by its gradients, near and far, and how clearly.

    Convolutions take very long to learn this product of gradients; given it, they learn where to trust it.
    """
    features = []
    for length in (2, 4, 16):
        smeared = avg_pool2d(pad(ink, (0, 0, 1, 1)), (3, length), (1, length))
        smeared = pad(smeared, (0, 1, 0, 1), mode="replicate")
        down, right = smeared[:, :, 1:] - smeared[:, :, :-1], smeared[..., 1:] - smeared[..., :-1]
        down, right = down[..., 1:] + down[..., :-1], (right[:, :, 1:] + right[:, :, :-1]) / length
        moments = avg_pool2d(torch.cat([-down * right, down * down], 1), (16, 16 // length))
        for reach in (0, 1, 3):
            product, energy = avg_pool2d(moments, 2 * reach + 1, 1, reach).chunk(2, 1)
            features.append((10 * product / (energy + 1e-3)).clamp(-3, 3))
        features.append((moments[:, 1:] + 1e-3).log() / 3 + 1.5)
    return torch.cat(features, 1)


class Context(nn.Module):
    """Residual mixing with what lies far along the row and the column."""

    def __init__(self, dilation: int) -> None:
        super().__init__()
        self.near = nn.Conv2d(CONTEXT, CONTEXT, 3, padding=dilation, dilation=dilation)
        self.rows, self.columns, self.whole = (nn.Linear(CONTEXT, CONTEXT) for _ in range(3))
        self.norm, self.feed = nn.LayerNorm(CONTEXT), mlp(CONTEXT, CONTEXT, 2 * CONTEXT)

    def forward(self, x: Tensor) -> Tensor:  # (tables, height, width, CONTEXT)
        h = self.norm(x)
        far = self.rows(h.mean(2, True)) + self.columns(h.mean(1, True)) + self.whole(h.mean((1, 2), True))
        return x + self.feed(self.near(h.permute(0, 3, 1, 2)).permute(0, 2, 3, 1) + far)


class Separators(nn.Module):
    """Written for rows; columns are the rows of the transposed picture."""

    def __init__(self, across_px: int) -> None:
        super().__init__()
        self.across_px, step = across_px, (across_px, ALONG_PX)
        self.stem = nn.Conv2d(1, WIDTH, (3 * across_px, ALONG_PX), step, (across_px, 0))
        self.from_context, self.slope = nn.Conv2d(CONTEXT, WIDTH, 1), nn.Conv2d(CONTEXT, 1, 1)
        self.mix = convolution(WIDTH, WIDTH)
        self.feature_branch = nn.Conv2d(WIDTH, KERNEL, (3, 5), padding=(1, 2))
        self.gather = nn.Sequential(
            nn.Conv1d(2 * WIDTH, 48, 5, padding=2), nn.ReLU(), nn.Conv1d(48, 48, 5, padding=4, dilation=2), nn.ReLU()
        )
        self.instance, self.kernel_branch = nn.Conv1d(48, 1, 1), nn.Conv1d(48, KERNEL, 1)
        self.nearness = nn.Parameter(-0.4 * torch.arange(-BAND, BAND + 1.0) ** 2)
        nn.init.zeros_(self.slope.weight)

    def forward(self, ink: Tensor, context: Tensor) -> Batch:
        fine = self.stem(ink).relu()  # (tables, WIDTH, starts, steps)
        fine = self.mix(fine + interpolate(self.from_context(context), fine.shape[2:]))
        slopes = 0.1 * self.slope(context).float()
        xs, starts = (centres(fine.shape[2], fine.shape[3], 1)[None] + 0 * slopes[:, :, :1, :1]).unbind(3)

        def along(values: Tensor, ys: Tensor) -> Tensor:
            points = torch.stack([xs / fine.shape[3], ys / fine.shape[2]], 3) * 2 - 1
            return grid_sample(values.float(), points, padding_mode="border", align_corners=False)

        paths = starts
        for _ in range(TRACINGS):
            rises = along(slopes, paths.detach())[:, 0] * ALONG_PX / self.across_px
            heights = rises.cumsum(2) - rises / 2
            paths = starts + heights - heights[:, :, xs.shape[2] // 2].unsqueeze(2)
        straight = along(fine, paths.detach())
        gathered = self.gather(torch.cat([straight.mean(3), straight.max(3).values], 1))
        features = pad(self.feature_branch(straight).float(), (0, 0, BAND, BAND))
        kernels = self.kernel_branch(gathered).float()[..., None]
        masks = [(kernels * features[:, :, i : i + xs.shape[1]]).sum(1) for i in range(2 * BAND + 1)]
        log_masks = (torch.stack(masks, 1) + self.nearness[:, None, None]).log_softmax(1)
        offsets = (log_masks.exp() * torch.arange(-BAND, BAND + 1.0)[:, None, None]).sum(1)
        return {
            "chances": self.instance(gathered)[:, 0].float(),  # (tables, starts)
            "curves": (paths.detach() + offsets) * self.across_px,  # (tables, starts, steps)
            "paths": paths * self.across_px,
            "slopes": along(slopes, starts)[:, 0],
            "log_masks": log_masks,
        }


class Curves(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.trunk = nn.Sequential(
            nn.Conv2d(1, WIDTH, 8, 4, 2),
            nn.ReLU(),
            convolution(WIDTH, 32, stride=2),
            convolution(32, CONTEXT, stride=2),
        )
        self.from_leans = nn.Linear(2 * LEANS, CONTEXT)
        self.context = nn.Sequential(*map(Context, (1, 2, 4, 1)))
        self.columns, self.rows = map(Separators, ACROSS_PX)
        self.to(memory_format=torch.channels_last)  # type: ignore[call-overload]

    def axes(self, ink: Tensor) -> dict[str, Batch]:
        leans = torch.cat([lean(ink), lean(ink.transpose(2, 3).contiguous()).transpose(2, 3)], 1).permute(0, 2, 3, 1)
        context = self.trunk(ink).permute(0, 2, 3, 1) / 3 + self.from_leans(leans)  # stride 16
        context = self.context(context).permute(0, 3, 1, 2)
        return {"x": self.columns(ink.transpose(2, 3), context.transpose(2, 3)), "y": self.rows(ink, context)}

    def forward(self, batch: Batch) -> Batch:
        axes = self.axes(batch["ink"])
        return {f"{axis}_{name}": out[name] for axis, out in axes.items() for name in ("chances", "curves")}

    def losses(self, batch: Batch) -> dict[str, Tensor]:
        losses: dict[str, Tensor] = {}
        for (axis, out), across_px in zip(self.axes(batch["ink"]).items(), ACROSS_PX, strict=True):
            true, weights = batch[f"{axis}_curve_labels"], batch[f"{axis}_weights"]
            weights = weights / weights.sum().clamp(min=1)
            offsets = (true - out["paths"].detach()) / across_px
            true_masks = (1 - (offsets[:, None] - torch.arange(-BAND, BAND + 1.0)[:, None, None]).abs()).clamp(min=0)
            losses |= {
                f"{axis}_slopes": 30 * ((out["slopes"] - batch[f"{axis}_slope_labels"]).abs() * weights).sum(),
                f"{axis}_paths": 0.15 * ((out["paths"] - true).abs() * weights).sum(),
                f"{axis}_masks": -0.5 * ((true_masks * out["log_masks"]).sum(1) * weights).sum(),
                f"{axis}_curves": 0.15 * ((out["curves"] - true).abs() * weights).sum(),
                f"{axis}_starts": 1.5 * binary_cross_entropy_with_logits(out["chances"], batch[f"{axis}_start_labels"]),
            }
        return losses
