"""What can be trained: each network with its examples."""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from torch import nn

from tabx.pipeline.features.tokens import Inputs
from training.nets.detector import Detector
from training.nets.structure import Structure
from training.streams import Sources, detector_examples, structure_examples


class Recipe(NamedTuple):
    build: Callable[[], nn.Module]
    examples: Callable[[Random, Sources], Iterator[Inputs]]
    batch_phrases: int


RECIPES = {
    "detector": Recipe(Detector, detector_examples, 3200),
    "structure": Recipe(Structure, structure_examples, 2400),
}
