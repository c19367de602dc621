import json
from pathlib import Path

import pytest

COLUMNS = [
    {"header": "Date", "type": "date", "edges": [0, 64], "header_at": [6, 26]},
    {"header": "Details", "type": "text", "edges": [64, 279], "header_at": [68, 98]},
    {"header": "Paid out", "type": "number", "edges": [279, 346], "header_at": [306, 341]},
    {"header": "Paid in", "type": "number", "edges": [346, 429], "header_at": [382, 411]},
    {"header": "Balance", "type": "number", "edges": [429, 497], "header_at": [452, 486]},
]


@pytest.fixture
def save_template(tabx_command):
    """Writes a template for the usual statement, with these keys of its table changed."""

    def save(name="bank.json", locale="en_GB", **table):
        content = {"format_version": 1, "locale": locale, "tables": [{"columns": COLUMNS} | table]}
        Path(name).write_text(json.dumps(content, indent=2))
        return name

    return save


@pytest.fixture
def bank(save_template):
    return save_template()
