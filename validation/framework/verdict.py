"""Judging a study by its finished runs."""

import io
import math
import traceback
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from shearband_tools.base import InputError
from shearband_tools.results import Run

from .findings import Check, Outcome, Reported
from .runner import Execution
from .study import Case, Runs, Study

PICTURE_DPI = 110


@dataclass(frozen=True)
class Fault:
    """A failure that is not a missed target: a crash, a NaN, a wrong status."""

    name: str
    message: str


@dataclass
class Verdict:
    study: Study
    executions: Mapping[str, Execution]
    summaries: dict[str, dict[str, Any]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    reported: list[Reported] = field(default_factory=list)
    pictures: list[tuple[str, bytes]] = field(default_factory=list)  # Caption and PNG.

    @property
    def outcomes(self) -> list[Outcome]:
        return [Outcome.FAILED] * len(self.faults) + [check.outcome for check in self.checks]

    @property
    def outcome(self) -> Outcome:
        worst_first = (Outcome.FAILED, Outcome.KNOWN_MISS)
        return next((item for item in worst_first if item in self.outcomes), Outcome.PASSED)

    @property
    def seconds(self) -> float:
        return sum(execution.seconds for execution in self.executions.values())


def totals(verdicts: Iterable[Verdict]) -> dict[str, int]:
    count = Counter(outcome for verdict in verdicts for outcome in verdict.outcomes)
    return {"passed": count[Outcome.PASSED], "failed": count[Outcome.FAILED],
            "skipped": count[Outcome.KNOWN_MISS]}


def judge(study: Study, executions: Mapping[str, Execution]) -> Verdict:
    verdict = Verdict(study, executions)
    runs = {}
    for label, execution in executions.items():
        try:
            runs[label] = _sound_run(study.cases[label], execution)
            verdict.summaries[label] = runs[label].summary
        except InputError as error:
            verdict.faults.append(Fault(f"Run '{label}'", str(error)))
    if not verdict.faults:
        try:
            _collect(verdict, runs)
        except Exception:  # One broken study must not cost the night's report.
            verdict.faults.append(Fault("The study", traceback.format_exc()))
    if not verdict.outcomes:
        verdict.faults.append(Fault("The study", "it checks nothing"))
    return verdict


def _sound_run(case: Case, execution: Execution) -> Run:
    if execution.problem:
        raise InputError(execution.problem)
    run = Run(execution.folder)
    status = run.summary.get("status")
    if status not in case.statuses:
        raise InputError(f"its status is '{status}', not '{' or '.join(case.statuses)}'")
    arrays = {name: run.fields.field(name) for name in (*run.fields.nodal_names, "mises_stress")}
    for name, values in (run.history.columns | arrays).items():
        if not np.isfinite(values).all():
            raise InputError(f"'{name}' holds a NaN or an infinity")
    return run


def _collect(verdict: Verdict, runs: Runs) -> None:
    for finding in verdict.study.examine(runs):
        if isinstance(finding, Check):
            verdict.checks.append(finding)
        elif not isinstance(finding, Reported):
            png = io.BytesIO()
            finding.draw().savefig(png, format="png", dpi=PICTURE_DPI)
            verdict.pictures.append((finding.caption, png.getvalue()))
        elif math.isfinite(finding.value):
            verdict.reported.append(finding)
        else:
            verdict.faults.append(Fault(finding.name, f"it is {finding.value}"))
