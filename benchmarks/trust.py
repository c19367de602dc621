"""How far the confidence and the cell boxes can be trusted."""

from collections.abc import Iterable

from tabx.document import DOUBT_THRESHOLD
from training.score import Grid, JsonTable, Tally, canon, mean, paired


def trust(documents: Iterable[tuple[str, list[JsonTable], list[JsonTable]]]) -> Tally:
    """The share of tables flagged, of the others exact, and of rightly read cells rightly boxed."""
    flagged, exact, boxed = list[bool](), list[bool](), list[bool]()
    for _, truth, predicted in documents:
        for t, p in paired(truth, predicted):
            if p:
                flagged.append(p.table["confidence"] < DOUBT_THRESHOLD or bool(p.table["warnings"]))
                exact += [] if flagged[-1] else [t is not None and t.cells == p.cells]
                boxed += _boxed(t, p) if t else []
    return {"flagged": mean(flagged), "exact_unflagged": mean(exact)} | ({"boxes": mean(boxed)} if boxed else {})


def _boxed(truth: Grid, predicted: Grid) -> list[bool]:
    """For each cell with a label's text: whether its box holds the centre of such a label, and of no other."""
    labels = [(canon(cell["text"]), cell["bbox"]) for cell in truth.table["cells"] if cell.get("bbox") and cell["text"]]
    centres = [(text, (x0 + x1) / 2, (y0 + y1) / 2) for text, (x0, y0, x1, y1) in labels]
    texts, results = {text for text, _ in labels}, []
    for cell in predicted.table["cells"]:
        if (own := canon(cell["text"])) in texts and cell["page"] == predicted.page:
            x0, y0, x1, y1 = cell["bbox"]
            results.append([text for text, x, y in centres if x0 <= x <= x1 and y0 <= y <= y1] == [own])
    return results
