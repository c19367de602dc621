"""python -m training.confidence FOLDER: fit the weighing of doubts to the networks' errors on labelled pages."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated
from unittest.mock import patch

import numpy as np
import torch
import typer
from numpy.typing import NDArray

from tabx import pipeline
from tabx.document import DOUBT_THRESHOLD
from tabx.export.json import to_json
from tabx.options import Options
from tabx.pipeline.doubts import LEAST_LEFT_OUT, case_of
from tabx.pipeline.doubts.signs import SIGNS, WEIGHED
from tabx.pipeline.doubts.weighing import FILE, ConfidenceModel
from tabx.pipeline.networks import weights_folder
from training.real.truth import labelled_documents
from training.score import paired
from training.validate import convert_pages, is_judged

FOLDS, STEPS = 5, 300
PRIOR_OFFSET, PRIOR_SLOPE = -0.5, 2.5
"""Before any evidence, a doubt is a little less likely than its network says, and much less sure of it."""
SHARED_SPREAD, OWN_SPREAD = 2.0, 0.6
"""How far, in log-odds, a weight may be expected to lie from the prior, and one sort's from that of all sorts."""


@dataclass(slots=True)
class Example:
    source: int
    document: int
    sorts: list[int]
    signs: NDArray
    has_warnings: bool
    is_right: bool


def examples(folder: Path) -> Iterator[Example]:
    """One for each table that tabx finds where the labels know the page."""
    documents = ((i, each) for i, source in enumerate(sorted(folder.iterdir())) for each in labelled_documents(source))
    for number, (source, (pages, truth)) in enumerate(documents):
        with patch.object(pipeline, "judge") as judge:
            document = convert_pages(pages, Options(stitch=False))
        by_number = {page.number: page for page in pages}
        unjudged = (call.args[:2] for call in judge.call_args_list)
        tables = [
            t | {"unjudged": own} for t, own in zip(json.loads(to_json(document))["tables"], unjudged, strict=True)
        ]
        for label, answer in paired(truth, [t for t in tables if is_judged(by_number[t["page"]], t["bbox"])]):
            if answer:
                case, is_right = case_of(*answer.table["unjudged"]), label is not None and answer.is_headed_as(label)
                yield Example(source, number, case.sorts, case.signs, bool(answer.table["warnings"]), is_right)


def fit(tables: list[Example]) -> ConfidenceModel:
    """Each source has its own rate of errors that nothing points to, since labels err too. The mean is kept."""
    owners = torch.tensor([i for i, table in enumerate(tables) for _ in table.sorts])
    sorts = torch.tensor([sort for table in tables for sort in table.sorts])
    signs = torch.nn.functional.pad(torch.from_numpy(np.vstack([table.signs for table in tables])), (1, 0), value=1)
    sources, is_right = torch.tensor([t.source for t in tables]), torch.tensor([t.is_right for t in tables])
    prior = torch.tensor([PRIOR_OFFSET, PRIOR_SLOPE, *[0] * (len(SIGNS) - 1)], dtype=torch.float64)
    shared, own = torch.zeros_like(prior), prior.new_zeros(len(WEIGHED), len(prior))
    unseen = prior.new_full((int(sources.max()) + 1,), -4)
    optimizer = torch.optim.Adam([each.requires_grad_() for each in (shared, own, unseen)], 0.05)
    for _ in range(STEPS):
        risks = torch.nn.functional.softplus(((prior + shared + own)[sorts] * signs).sum(1))
        likeliest = risks.new_zeros(len(tables) * len(WEIGHED)).scatter_reduce(
            0, owners * len(WEIGHED) + sorts, risks, "amax"
        )
        risk = likeliest.reshape(len(tables), -1).sum(1) + torch.nn.functional.softplus(unseen)[sources]
        loss = torch.where(is_right, risk, -torch.log(-torch.expm1(-risk))).sum()
        loss += (
            (shared / SHARED_SPREAD).square().sum() + (own / OWN_SPREAD).square().sum() + (unseen + 4).square().sum()
        ) / 2
        optimizer.zero_grad()
        loss.backward()
        optimizer.step()
    return ConfidenceModel((prior + shared + own).detach().numpy(), float(unseen.detach().sigmoid()[sources].mean()))


def confidence_of(model: ConfidenceModel, table: Example) -> float:
    floors = [LEAST_LEFT_OUT * (WEIGHED[sort] == "left-out") for sort in table.sorts]
    return model.confidence(table.sorts, np.maximum(model.chances(table.sorts, table.signs), floors))


def held_out_confidences(tables: list[Example]) -> NDArray:
    """Each table's, by a fit that has not seen its document."""
    fits = [fit([table for table in tables if table.document % FOLDS != fold]) for fold in range(FOLDS)]
    return np.array([confidence_of(fits[table.document % FOLDS], table) for table in tables])


def main(
    folder: Annotated[Path, typer.Argument(exists=True, help="The validation part of `python -m training.real`.")],
) -> None:
    """Writes confidence.json beside the weights that TABX_WEIGHTS chooses, and prints how well such a fit holds."""
    torch.set_num_threads(1)
    tables = list(examples(folder))
    (weights_folder() / FILE).write_text(fit(tables).to_json())
    confidences, is_right = held_out_confidences(tables), np.array([table.is_right for table in tables])
    print(f"{len(tables)} tables, {is_right.mean():.3f} right; by fits that did not see their documents:")
    for threshold in sorted({0.6, 0.7, DOUBT_THRESHOLD, 0.8, 0.85, 0.9}):
        is_calm = (confidences >= threshold) & ~np.array([table.has_warnings for table in tables])
        trusted, calm = is_right[is_calm].mean(), is_calm[is_right].mean()
        print(f"  doubtful under {threshold:.2f}: trusted {trusted:.3f}, calm {calm:.3f}")


if __name__ == "__main__":
    typer.run(main)
