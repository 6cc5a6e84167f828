"""The suite, run on a stand-in for the program that copies made-up results."""

import fcntl
import json
import math
from xml.etree import ElementTree

import pytest
from made_up_runs import write_run

from validation import manual, studies
from validation.framework import (Case, Check, Curves, KnownMiss, Line, Picture, Reported, Tier,
                                  at_least, at_most, between, near, study, within)
from validation.framework.cli import main
from validation.framework.findings import Outcome
from validation.framework.study import find_studies
from validation.studies import three_dimensions

PROGRAM = r"""#!/bin/sh
cd "$(dirname "$0")"
[ "$1" = run ] || exit 0
echo "$*" >> calls
case $* in *crash=*) printf 'cell \033<7> broke\n'; kill -KILL $$ ;; *hang=*) exec sleep 60 ;; esac
while [ "$1" != -o ]; do shift; done
cp -r made-up "$2"
"""


class Suite:
    def __init__(self, folder, capsys):
        self.folder, self.capsys = folder, capsys
        write_run(folder / "made-up", count=2)
        (folder / "case.cfg").write_text('mesh = { file = "a mesh.msh"; };')
        (folder / "a mesh.msh").write_text("nodes")
        (folder / "program").write_text(PROGRAM)
        (folder / "program").chmod(0o755)

    def study(self, name="plain", findings=None, tier=Tier.QUICK, **case):
        def examine(runs):
            yield Check("Peak", runs["only"].load_curve().peak, near(42e3, percent=1), "Made up")
            yield from findings(runs) if findings else ()
        examine.__name__ = name
        cases = {"only": Case(str(self.folder / "case.cfg"), **case)}
        return study("<b>Title", tier, cases)(examine)

    def run(self, known, *arguments):
        """The exit status and the closing line."""
        (self.folder / "calls").write_text("")
        status = main(["--program", str(self.folder / "program"), "--cores", "2",
                       "-o", str(self.folder / "out"), *arguments], known)
        output = self.capsys.readouterr()
        return status, (output.out + output.err).splitlines()[-1]

    def read(self, name):
        return (self.folder / name).read_text()


@pytest.fixture
def suite(tmp_path, capsys):
    return Suite(tmp_path, capsys)


@pytest.mark.parametrize("target, inside, outside", [
    (near(-200, percent=1), [-202, -198], [-202.1, -197.9]),
    (within(0, 0.5), [-0.5, 0.5], [-0.6, 0.6]),
    (at_most(1), [1, -1e9], [1.1, -math.inf]),
    (at_least(1), [1, 1e9], [0.9, math.inf]),
    (between(1, 2), [1, 2], [0.9, 2.1]),
])
def test_targets(target, inside, outside):
    assert all(map(target.holds, inside))
    assert not any(map(target.holds, [*outside, math.nan]))


@pytest.mark.parametrize("value, outcome", [(1, Outcome.PASSED), (2, Outcome.KNOWN_MISS),
                                            (4, Outcome.FAILED), (math.nan, Outcome.FAILED)])
def test_a_known_miss_has_a_bound(value, outcome):
    assert Check("", value, at_most(1), "", known_miss=KnownMiss("", at_most(3))).outcome is outcome


def test_every_report_tells_the_same_story_and_keeps_text_as_text(suite):
    def findings(runs):
        yield Check("<script>", math.nan, at_most(1), "a & b")
        yield Check("Late", 2, at_most(1), "", known_miss=KnownMiss("Too coarse", at_most(3)))
        yield Reported("Width", 3.5, "mm")
        yield Curves("Curves", "$x^$", "y", [Line("a", [0, 1], [0, 1], reference=True)])
        yield Picture('"Damage"', runs)
    assert suite.run([suite.study(findings=findings)]) == (1, "1 passed, 1 failed, 1 skipped")

    junit = ElementTree.fromstring(suite.read("out/junit.xml"))
    assert [junit.get(key) for key in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    assert junit.find(".//testcase[failure]").get("name") == "<script>"
    assert "Too coarse" in junit.find(".//skipped").get("message")
    checks = json.loads(suite.read("out/results.json"))["studies"][0]["checks"]
    assert [(check["value"], check["high"], check["outcome"]) for check in checks] == [
        (42e3, 42420, "passed"), (None, 1, "failed"), (2, 1, "known miss")]
    page = suite.read("out/report.html")
    assert "&lt;script&gt;" in page and "<script" not in page and "<b>Title" not in page
    assert page.count("src=") == page.count('src="data:image/png;base64,iVBOR') == 2


def test_a_known_miss_alone_does_not_fail_the_suite(suite):
    late = Check("Late", 2, at_most(1), "", known_miss=KnownMiss("", at_most(3)))
    assert suite.run([suite.study(findings=lambda runs: [late])]) == (
        0, "1 passed, 0 failed, 1 skipped")


@pytest.mark.parametrize("case, message", [
    ({"overrides": {"crash": 1}}, "killed by signal 9\ncell \ufffd<7> broke"),
    ({"overrides": {"hang": 1}}, "time limit"),
    ({"statuses": ("collapsed",)}, "its status is 'completed', not 'collapsed'"),
    ({"findings": lambda runs: [1 / 0]}, "ZeroDivisionError"),
    ({"findings": lambda runs: [Reported("Width", math.nan)]}, "it is nan"),
])
def test_a_fault_fails_its_study(suite, case, message):
    limit = "1" if message == "time limit" else "600"
    assert suite.run([suite.study(**case)], "--time-limit", limit)[0] == 1
    assert message in ElementTree.fromstring(suite.read("out/junit.xml")).find(".//failure").text


def test_a_nan_in_a_column_that_no_check_reads_fails(suite):
    path = suite.folder / "made-up/history.csv"
    path.write_text(path.read_text().replace("34000.0", "nan", 1))
    assert suite.run([suite.study()]) == (1, "0 passed, 1 failed, 0 skipped")


def test_a_study_that_checks_nothing_fails(suite):
    assert suite.run([study("", Tier.QUICK, {})(lambda runs: [])])[0] == 1


def test_runs_are_shared_and_sized_and_overridden(suite):
    known = [suite.study("a", overrides={"x": 1, "y": 2}), suite.study("b", overrides={"x": 2}),
             suite.study("c", overrides={"y": 2, "x": 1}),
             suite.study("d", overrides={"x": 3}, large=True)]
    assert suite.run(known, "--set", "y=9 kPa") == (0, "4 passed, 0 failed, 0 skipped")
    calls = [line.split(" --set ", 1)[1] for line in suite.read("calls").splitlines()]
    assert sorted((call.split(" -o ")[0], call[-1]) for call in calls) == [
        ("x=1 --set y=9 kPa", "1"), ("x=2 --set y=9 kPa", "1"), ("x=3 --set y=9 kPa", "2")]


@pytest.mark.parametrize("changed", ["case.cfg", "a mesh.msh", "program"])
def test_reuse_keeps_a_run_until_an_input_changes(suite, changed):
    def ran(*arguments):
        assert suite.run([suite.study()], *arguments)[0] == 0
        return bool(suite.read("calls"))
    assert [ran("--reuse"), ran("--reuse"), ran()] == [True, False, True]
    (suite.folder / changed).write_text(suite.read(changed) + "\n")
    assert ran("--reuse")


def test_studies_are_chosen_by_tier_or_by_name(suite):
    known = [suite.study(f"a_{tier.name.lower()}", tier=tier) for tier in Tier]
    for arguments, count in ((["--tier", "quick"], 1), ([], 2), (["--tier", "full"], 3),
                             (["a-full"], 1)):
        assert suite.run(known, *arguments) == (0, f"{count} passed, 0 failed, 0 skipped")
    status, line = suite.run(known, "b")
    assert status == 2 and "The studies are: a-quick, a-nightly, a-full" in line


def test_two_invocations_cannot_share_a_folder(suite):
    (suite.folder / "out").mkdir()
    with (suite.folder / "out/.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        status, line = suite.run([suite.study()])
    assert status == 2 and "another validation" in line


def test_the_manual_takes_its_tables_from_results_and_never_from_nothing(suite):
    page, before = suite.folder / "page.md", f"Prose\n{manual.MARKER}\nOld tables\n"
    page.write_text(before)
    with pytest.raises(SystemExit):
        manual.main([], page)
    assert page.read_text() == before
    suite.run([suite.study()])
    manual.main([str(suite.folder / "out/results.json")], page)
    after = page.read_text(encoding="utf-8")
    assert after.startswith("Prose\n") and "Old tables" not in after
    assert "| Peak | 4.2e+04 | 42000 ± 1% |  | met |" in after


def test_a_collection_of_meshes_is_read_by_column_whatever_its_header(tmp_path, monkeypatch):
    rows = [["Mesh", *"-" * 12], ["flat.msh", *"-" * 9, "area", "1", "none"], [],
            ["cube.msh", *"-" * 9, "volume", "1", "none"]]
    (tmp_path / "INDEX.tsv").write_text("\n".join(map("\t".join, rows)))
    monkeypatch.setenv("SHEARBAND_TEST_MESHES", str(tmp_path))
    assert [path.name for path in three_dimensions._collected_solids()] == ["cube.msh"]


def test_every_study_is_found_and_its_cases_exist():
    found = find_studies(studies)
    assert "biaxial-table" in [item.name for item in found]
    assert [case.config for item in found for case in item.cases.values()
            if not case.path.is_file()] == []


def test_logarithmic_axes_are_labelled_with_plain_numbers():
    figure = Curves("Error", "h", "e", [Line("P", [2, 8], [0.01, 0.2])], logarithmic=True).draw()
    figure.draw_without_rendering()
    axes, = figure.axes
    labels = [label.get_text() for axis in (axes.xaxis, axes.yaxis)
              for label in axis.get_ticklabels(which="both")]
    assert {"0.1", "4"} <= set(labels)
    assert not any("$" in label for label in labels)
