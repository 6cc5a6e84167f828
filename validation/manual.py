"""Writes the figures of validation runs into docs/validation.md, below its marker line.

    python3 -m validation.manual results/validation/results.json [MORE.json]...

Where several files hold a study, the last one counts. A study that none holds leaves the page.
"""

import argparse
import json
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


def main(argv: list[str] | None = None, page: Path = PAGE) -> None:
    parser = argparse.ArgumentParser(prog="python3 -m validation.manual", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("results", metavar="RESULTS.json", nargs="+", type=Path)
    tables = sections([json.loads(path.read_bytes()) for path in parser.parse_args(argv).results])
    head = page.read_text(encoding="utf-8").partition(MARKER)[0]
    page.write_text(f"{head}{MARKER}\n{tables}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
