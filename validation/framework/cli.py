"""The command behind `make validate`."""

import argparse
import fcntl
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from shearband_tools.base import InputError

from .. import ROOT, studies
from . import reports
from .runner import Runner
from .study import Study, Tier, find_studies, select
from .verdict import Verdict, judge, totals

MISSED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main(argv: list[str] | None = None, known: Sequence[Study] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        known = find_studies(studies) if known is None else known
        if arguments.list:
            for study in known:
                print(f"{study.name:<28}{study.tier.name.lower():<9}{study.title}")
            return 0
        chosen = select(known, arguments.names, Tier[arguments.tier.upper()])
        if not chosen:
            raise InputError(f"no study belongs to the tier '{arguments.tier}'")
        arguments.output.mkdir(parents=True, exist_ok=True)
        with (arguments.output / ".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return _validate(chosen, arguments)
    except BlockingIOError:
        message = f"another validation is using {arguments.output}; choose another folder with -o"
    except (InputError, OSError) as error:
        message = str(error)
    except KeyboardInterrupt:
        return INTERRUPTED
    print(f"validation: {message}", file=sys.stderr)
    return BAD_INPUT


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python3 -m validation",
                                     description="Compare shearband with outside answers.")
    add = parser.add_argument
    add("names", metavar="STUDY", nargs="*", help="run only these studies, whatever their tier")
    add("--tier", choices=[tier.name.lower() for tier in Tier], default="nightly",
        help="each includes those before it (default: nightly)")
    add("--list", action="store_true", help="list the studies and run nothing")
    add("--set", metavar="KEY=VALUE", type=_setting, action="append", default=[],
        help="override a key in every run")
    add("--reuse", action="store_true",
        help="keep finished runs whose case, overrides and program are unchanged")
    add("--program", type=Path, default=ROOT / "build/shearband", help="default: build/shearband")
    add("-o", "--output", metavar="DIR", type=Path, default=Path("results/validation"),
        help="default: results/validation")
    add("--cores", metavar="N", type=_count, default=len(os.sched_getaffinity(0)),
        help="default: all")
    add("--time-limit", metavar="SECONDS", type=_count, default=7200,
        help="fail a run that takes longer (default: 7200)")
    return parser


def _setting(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not (key and equals):
        raise argparse.ArgumentTypeError(f"'{text}' is not KEY=VALUE")
    return key.strip(), value


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1 up")
    return int(text)


def _validate(chosen: Sequence[Study], arguments: argparse.Namespace) -> int:
    folder, program = arguments.output, arguments.program
    for name in reports.FILES:  # If this invocation dies, the last one's must not pass for it.
        (folder / name).unlink(missing_ok=True)
    if not program.is_file():
        raise InputError(f"there is no program {program}; build it with make")
    version = subprocess.run([program.resolve(), "--version"], capture_output=True, text=True)
    started = time.time()
    runner = Runner(program, folder / "runs", cores=arguments.cores, reuse=arguments.reuse,
                    time_limit=arguments.time_limit, overrides=dict(arguments.set))
    runner.run(case for study in chosen for case in study.cases.values())

    verdicts = []
    for study in chosen:
        executions = {label: runner.execution(case) for label, case in study.cases.items()}
        verdicts.append(judge(study, executions))
        _print(verdicts[-1])
    reports.write_reports(folder, verdicts, {
        "program": version.stdout.partition("\n")[0],
        "selection": ", ".join(arguments.names) or f"{arguments.tier} tier",
        "overrides": " ".join(f"{key}={value}" for key, value in arguments.set),
        "started": time.strftime("%Y-%m-%d %H:%M:%S %Z", time.localtime(started)),
        "duration": f"{time.time() - started:.0f} s on {arguments.cores} cores",
    })
    count = totals(verdicts)
    print(f"\nReport: {folder / reports.HTML}")
    print(", ".join(f"{number} {word}" for word, number in count.items()))
    return MISSED if count["failed"] else 0


def _print(verdict: Verdict) -> None:
    print(f"\n{verdict.study.name}: {verdict.study.title}")
    for fault in verdict.faults:
        print(f"  {'FAILED':<12}{fault.name}: {fault.message}")
    for check in verdict.checks:
        print(f"  {check.outcome.value.upper():<12}{check}")
    for figure in verdict.reported:
        print(f"  {'':<12}{figure.name}: {figure.value:.5g} {figure.unit}".rstrip())
