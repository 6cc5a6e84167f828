import json
import os
import pty
import re
import subprocess

import pytest

from program import BAND, BLOCK, CASES, PROGRAM, run, shearband, summary


def test_help_and_version_go_to_standard_output():
    assert "--max-steps" in shearband("--help").stdout
    assert shearband("run", "--help").stdout == shearband("--help").stdout
    assert re.fullmatch(r"shearband \d+\.\d+\.\d+\n", shearband("--version").stdout)


@pytest.mark.parametrize("words, complaint", [
    ([], "no command"),
    (["walk"], "unknown command 'walk'"),
    (["run"], "needs a case file"),
    (["run", "none.cfg"], "none.cfg"),
    (["run", BLOCK, "--fast"], "unknown option '--fast'"),
    (["run", BLOCK, "--json"], "takes no --json"),
    (["run", BLOCK, "--threads"], "--threads needs a value"),
    (["run", BLOCK, "--threads", "0"], "whole number"),
    (["run", BLOCK, "--max-steps", "ten"], "not 'ten'"),
    (["run", BLOCK, "--kernel", "turbo"], "turbo"),
    (["run", BLOCK, "--resume", "--force"], "only one"),
    (["run", BLOCK, "-o", ""], "no name"),
    (["run", BLOCK, "--set", "mesh.size=1", "mm"], "quote a value"),
    (["run", BLOCK, "--set", "mesh.sise=1"], "size"),
    (["check", BLOCK, "--set", "materials.rock.region=nowhere"], "nowhere"),
    (["mesh", BLOCK], "block.cfg"),
    (["keys", "all"], "unexpected 'all'"),
])
def test_bad_input_is_named_and_leaves_nothing(tmp_path, words, complaint):
    done = shearband(*words, status=2, cwd=tmp_path)
    assert complaint in done.stderr
    assert done.stdout == ""
    assert os.listdir(tmp_path) == []


def test_results_go_under_the_name_of_the_case(tmp_path):
    done = shearband("run", BLOCK, cwd=tmp_path, env={**os.environ, "OMP_NUM_THREADS": "1"})
    assert summary(tmp_path / "results/block")["threads"] == 1
    assert "Elastic block: completed" in done.stdout
    assert re.search(r"top: peak fy -1[56][.\d]* kN/m", done.stdout)
    assert "stage 1/1 load" in done.stderr
    assert "\r" not in done.stderr and "\x1b" not in done.stderr


def test_quiet_keeps_the_result_and_the_warnings(tmp_path):
    done = run(BAND, tmp_path, "--quiet", "--kernel", "scalar", "--max-steps", 10,
               "--set", "materials.clay.length_scale=2 mm", status=3)
    assert "interrupted" in done.stdout
    assert "stage 1/2" not in done.stderr
    assert summary(tmp_path)["kernel"] == "scalar"
    warnings = summary(tmp_path)["warnings"]
    assert warnings and all(done.stderr.count(warning) == 1 for warning in warnings)


def test_a_terminal_gets_a_bar(tmp_path):
    screen, terminal = pty.openpty()
    with subprocess.Popen([PROGRAM, "run", BLOCK, "-o", tmp_path, "--threads", "1"],
                          stdout=subprocess.DEVNULL, stderr=terminal,
                          env={**os.environ, "TERM": "xterm"}):
        shown = os.read(screen, 4096).decode()
    os.close(terminal)
    os.close(screen)
    assert re.match(r"\rload \[-+\] +0% .*kinetic", shown)


def test_check_sizes_a_case_and_writes_nothing(tmp_path):
    report = json.loads(shearband("check", BAND, "--json", cwd=tmp_path).stdout)
    assert (report["dimension"], report["cells"], report["nodes"]) == (2, 16 * 32, 17 * 33)
    assert report["materials"]["clay"]["length_over_size"] == pytest.approx(10 / 5)
    assert 1 <= report["limiting_cell"]["number"] <= 16 * 32
    assert report["memory_bytes"] > 0 and report["expected_seconds"] > 0
    assert os.listdir(tmp_path) == []


def test_what_check_prints_is_a_case(tmp_path):
    text = shearband("check", BAND, "--set", "mesh.size=2.5 mm").stdout
    assert "2048 cells" in text and "l/h = 4" in text
    (tmp_path / "again.cfg").write_text(text)
    assert shearband("check", tmp_path / "again.cfg").stdout == text


def test_mesh_describes_a_file():
    report = json.loads(shearband("mesh", CASES / "mixed.msh", "--json").stdout)
    assert [report[key] for key in ("dimension", "nodes", "cells", "measure")] == [2, 6, 3, 2]
    assert {name: group["cells"] for name, group in report["groups"].items()} == {
        "lower": 1, "upper": 2}
    assert re.search(r"upper +2 cells", shearband("mesh", CASES / "mixed.msh").stdout)


def test_keys_come_as_text_or_as_tables():
    assert "poisson_ratio" in shearband("keys").stdout
    assert re.search(r"^\|.*poisson_ratio", shearband("keys", "--markdown").stdout, re.MULTILINE)


def test_output_that_cannot_be_written_is_a_failure():
    with open("/dev/full", "w") as full:
        done = subprocess.run([PROGRAM, "keys"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and "cannot write" in done.stderr
