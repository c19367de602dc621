"""What can be trained: each network with its batches."""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from torch import nn

from training.batches import batches, stacked
from training.nets.curves import Curves
from training.nets.detector import Detector
from training.nets.layers import Batch
from training.nets.pyramid import Pyramid
from training.nets.recheck import Recheck
from training.nets.structure import Structure
from training.pairs import recheck_examples
from training.pixels.pages import page_batches
from training.pixels.tables import table_batches
from training.streams import Sources, detector_examples, structure_examples


class Recipe(NamedTuple):
    build: Callable[[], nn.Module]
    batches: Callable[[Random, Sources], Iterator[Batch]]
    graphs: tuple[str, ...] = ()
    """Submodules that are exported apart, each given the outputs of those before; by default the whole is one graph."""
    in_integers: bool = False
    """Whether the exported graphs multiply matrices in 8-bit integers, which halves their time."""


RECIPES = {
    "detector": Recipe(
        Detector, lambda rng, sources: batches(detector_examples(rng, sources), phrases=4000), in_integers=True
    ),
    "structure": Recipe(
        Structure,
        lambda rng, sources: batches(structure_examples(rng, sources), phrases=3200),
        graphs=("splitter", "decoder"),
        in_integers=True,
    ),
    "recheck": Recipe(Recheck, lambda rng, sources: stacked(recheck_examples(rng, sources), size=128)),
    "pyramid": Recipe(Pyramid, page_batches),
    "curves": Recipe(Curves, table_batches),
}
