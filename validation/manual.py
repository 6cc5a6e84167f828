"""Writes the figures of validation runs into docs/validation.md, below its marker line.

    python3 -m validation.manual results/validation/results.json [MORE.json]...

Where several files hold a study, the last one counts.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import ROOT

PAGE = ROOT / "docs" / "validation.md"
MARKER = "<!-- What follows is written by validation/manual.py. -->"


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:.4g}"


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _section(study: dict[str, Any]) -> Iterator[str]:
    yield f"\n### {study['title']}\n\n`make validate CASE={study['name']}` ({study['tier']})\n"
    yield _row("Figure", "Value", "Target", "Paper", "Result") + "\n" + "|---" * 5 + "|"
    for figure in study["checks"] + study["reported"]:
        outcome = figure.get("outcome", "")
        yield _row(figure["name"], f"{_number(figure['value'])} {figure['unit']}".strip(),
                   figure.get("target", ""), _number(figure["paper"]),
                   "met" if outcome == "passed" else figure["note"] or outcome)
    for fault in study["faults"]:
        yield _row(fault["name"], "", "", "", "failed")


def sections(results: list[dict[str, Any]]) -> str:
    studies = {study["name"]: study for result in results for study in result["studies"]}
    return "\n".join(line for name in sorted(studies) for line in _section(studies[name]))


if __name__ == "__main__":
    head = PAGE.read_text().partition(MARKER)[0]
    tables = sections([json.loads(Path(name).read_text()) for name in sys.argv[1:]])
    PAGE.write_text(f"{head}{MARKER}\n{tables}\n")
