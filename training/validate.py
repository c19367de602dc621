"""python -m training.validate FOLDER...: score the weights by kind of document, and fit the confidence curves."""

import re
from collections import Counter, defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import numpy as np
import typer

from tabx import export, pipeline
from tabx.options import Options
from tabx.pipeline.networks import sigmoid
from tabx.pipeline.structure.confidence import CELL_CURVE, TABLE_CURVE
from training.score import JsonTable, canon, documents, paired, score_document, summarise

Observed = tuple[float, bool, float]
"""A confidence, whether the thing was right, and its weight."""
THRESHOLDS = (0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9)


def main(
    folders: Annotated[list[Path], typer.Argument(exists=True, help="Each holds NAME.pdf beside NAME.truth.json.")],
    recheck: bool = False,
) -> None:
    """TABX_WEIGHTS chooses the weights. A document's kind is its name up to the first dash or digit."""
    by_kind, tables, cells = defaultdict(list), list[Observed](), list[Observed]()
    for folder in folders:
        with TemporaryDirectory() as out:
            for path in sorted(folder.glob("*.pdf")):
                document = pipeline.run(path, path.name, Options(recheck=recheck, ocr="never"))
                for _, content in export.files(document, export.Format.JSON, export.CsvOptions()):
                    (Path(out) / f"{path.stem}.json").write_bytes(content)
            scored = list(documents(folder, Path(out)))
        weight = 1 / sum(len(truth) for _, truth, _ in scored)
        for name, truth, predicted in scored:
            by_kind[folder.name, re.split(r"[-\d]", name)[0]].append(score_document(truth, predicted))
            _observe(truth, predicted, weight, tables, cells)
    for folder in folders:
        by_kind[folder.name, "all"] = [
            t for (name, _), own in list(by_kind.items()) if name == folder.name for t in own
        ]
    for (name, kind), tallies in by_kind.items():
        scores = summarise(tallies)
        print(f"{name:12}{kind:12} tables {scores['tables']:3}  teds {scores['teds']:.3f}  exact {scores['exact']:.3f}")
    for name, observed, curve in (("TABLE_CURVE", tables, TABLE_CURVE), ("CELL_CURVE", cells, CELL_CURVE)):
        print(f"best fit: {name} = {refit(observed, curve)}")
    sure, right, weights = np.array(tables).T
    for threshold in THRESHOLDS:
        kept = sure >= threshold
        flagged = np.average(~kept, weights=weights)
        exact = (right * weights)[kept].sum() / max(weights[kept].sum(), 1e-9)
        print(f"threshold {threshold:.2f}: flagged {flagged:.2f}, exact among the rest {exact:.2f}")


def _observe(
    truth: list[JsonTable], predicted: list[JsonTable], weight: float, tables: list[Observed], cells: list[Observed]
) -> None:
    for t, p in paired(truth, predicted):
        if p:
            tables.append((p.table["confidence"], t is not None and t.cells == p.cells, weight))
            wanted = Counter(cell[2:] for cell in t.cells) if t else Counter()
            filled = [cell for cell in p.table["cells"] if canon(cell["text"])]
            for cell, seen in zip(filled, p.cells, strict=True):
                cells.append((cell["confidence"], wanted[seen[2:]] > 0, weight))


def refit(observed: list[Observed], curve: tuple[float, float]) -> tuple[float, float]:
    """Logistic regression on the log-odds that went into `curve`, by Newton's method."""
    sure, right, weights = np.array(observed).T
    sure = np.clip(sure, 5e-4, 1 - 5e-4)
    inputs = np.column_stack([np.ones(len(sure)), (np.log(sure / (1 - sure)) - curve[0]) / curve[1]])
    fitted = np.zeros(2)
    for _ in range(50):
        chance = sigmoid(inputs @ fitted)
        curvature = inputs.T @ (inputs * (weights * chance * (1 - chance))[:, None])
        fitted += np.linalg.solve(curvature + 1e-6 * np.eye(2), inputs.T @ (weights * (right - chance)))
    return round(float(fitted[0]), 2), round(float(fitted[1]), 2)


if __name__ == "__main__":
    typer.run(main)
