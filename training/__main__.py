"""python -m training NETWORK: train a network, or resume it, and export it."""

import os

os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "16384")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from pathlib import Path
from random import Random
from typing import Annotated

import torch
import typer
from rich.console import Console
from rich.progress import Progress
from safetensors.torch import load_file

from training.export import export
from training.loop import PEAK_RATE, Run
from training.recipes import RECIPES
from training.streams import REAL_SHARE, Sources


def main(
    network: Annotated[str, typer.Argument(help=" or ".join(RECIPES))],
    steps: Annotated[int, typer.Option(min=0, help="Of the whole run; 0 only exports what it has reached.")] = 8000,
    seed: Annotated[int, typer.Option(help="With the same seed and inputs, an unbroken run is repeated.")] = 0,
    data: Annotated[Path | None, typer.Option(exists=True, help="Real tables and prose.")] = None,
    real: Annotated[Path | None, typer.Option(exists=True, help="Pages from `python -m training.real`.")] = None,
    real_share: Annotated[float, typer.Option(min=0, max=1, help="The share of examples that are real.")] = REAL_SHARE,
    rate: Annotated[float, typer.Option(help="The highest learning rate.")] = PEAK_RATE,
    run: Annotated[Path, typer.Option(help="Holds the checkpoint and gets the exported weights.")] = Path("runs"),
    start: Annotated[
        Path | None, typer.Option(exists=True, help="A .safetensors file to begin a new run from.")
    ] = None,
    threads: int = 1,
) -> None:
    """Train a network and export it. The same command resumes a run that was stopped."""
    if network not in RECIPES:
        raise typer.BadParameter(f"choose {' or '.join(RECIPES)}")
    torch.set_num_threads(threads)
    torch.manual_seed(seed)
    recipe = RECIPES[network]
    model = recipe.build()
    if start:
        model.load_state_dict(load_file(start), strict=False)  # older weights lack the newest inputs
    state = Run(model, run / f"{network}.pt", rate)
    if state.steps < steps:
        batches = recipe.batches(Random(f"{seed} {state.steps}"), Sources(data, real, real_share))
        with Progress(console=Console(stderr=True, width=160)) as progress:
            task = progress.add_task(network, total=steps)

            def report(losses: dict[str, float] | None) -> None:
                progress.update(task, completed=state.steps)
                if losses:
                    figures = "  ".join(f"{name} {loss:.4f}" for name, loss in losses.items())
                    progress.print(f"step {state.steps}  {state.examples} examples  {figures}", highlight=False)

            state.train(batches, steps, report)
    export(network, state.average.module, run / "weights")


if __name__ == "__main__":
    typer.run(main)
