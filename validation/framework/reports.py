"""The verdicts as JUnit XML, JSON and one self-contained HTML page."""

import base64
import json
import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import jinja2

from .findings import Check, Outcome
from .verdict import Verdict, totals

JUNIT, JSON, HTML = FILES = "junit.xml", "results.json", "report.html"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_reports(folder: Path, verdicts: Sequence[Verdict], about: Mapping[str, str]) -> None:
    """`about` describes the invocation: the program, the date and so on."""
    for name, text in ((JUNIT, _junit(verdicts)), (JSON, _json(verdicts, about)),
                       (HTML, _html(verdicts, about))):
        (folder / name).write_text(NOT_IN_XML.sub("\ufffd", text) + "\n", encoding="utf-8")


def _junit(verdicts: Sequence[Verdict]) -> str:
    root = Element("testsuites", _junit_counts(verdicts), name="shearband validation")
    for verdict in verdicts:
        name = verdict.study.name
        suite = SubElement(root, "testsuite", _junit_counts([verdict]), name=name,
                           time=f"{verdict.seconds:.1f}")
        for fault in verdict.faults:
            case = SubElement(suite, "testcase", classname=name, name=fault.name)
            SubElement(case, "failure", message=fault.message).text = fault.message
        for check in verdict.checks:
            case = SubElement(suite, "testcase", classname=name, name=check.name)
            if check.outcome is not Outcome.PASSED:
                tag = "failure" if check.outcome is Outcome.FAILED else "skipped"
                SubElement(case, tag, message=str(check))
            SubElement(case, "system-out").text = str(check)
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode")


def _junit_counts(verdicts: Sequence[Verdict]) -> dict[str, str]:
    count = totals(verdicts)
    return {"tests": str(sum(count.values())), "failures": str(count["failed"]), "errors": "0",
            "skipped": str(count["skipped"])}


def _json(verdicts: Sequence[Verdict], about: Mapping[str, str]) -> str:
    studies = [{
        "name": verdict.study.name,
        "title": verdict.study.title,
        "tier": verdict.study.tier.name.lower(),
        "outcome": verdict.outcome.value,
        "faults": [vars(fault) for fault in verdict.faults],
        "checks": [_json_check(check) for check in verdict.checks],
        "reported": [vars(figure) | {"value": _number(figure.value), "paper": _number(figure.paper)}
                     for figure in verdict.reported],
        "runs": {label: {"command": execution.job.command, "folder": str(execution.folder),
                         "summary": verdict.summaries.get(label)}
                 for label, execution in verdict.executions.items()},
    } for verdict in verdicts]
    return json.dumps({**about, **totals(verdicts), "studies": studies}, indent=2)


def _json_check(check: Check) -> dict[str, Any]:
    numbers = {"value": check.value, "reference": check.target.reference, "low": check.target.low,
               "high": check.target.high, "error_percent": check.error_percent,
               "paper": check.paper}
    return {"name": check.name, "outcome": check.outcome.value, "unit": check.unit,
            **{name: _number(value) for name, value in numbers.items()},
            "target": check.target.text, "source": check.source, "note": check.note}


def _number(value: float | None) -> float | None:
    """JSON has no NaN and no infinity."""
    return float(value) if value is not None and math.isfinite(value) else None


def _html(verdicts: Sequence[Verdict], about: Mapping[str, str]) -> str:
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent),
                                     autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    environment.filters["number"] = (
        lambda value, form=".5g": format(value, form) if value or value == 0 else "")
    return environment.get_template("report.html.jinja").render(
        verdicts=verdicts, about=about, totals=totals)
