import shutil

import numpy as np
import pytest

from program import BAND, BLOCK, CASES, digests, frame_times, history, run, snapshot, summary

ENERGIES = ["kinetic_energy", "strain_energy", "fracture_energy", "friction_work", "damping_work",
            "internal_work", "external_work", "max_damage", "absorbed_energy"]


def columns(names, suffixes):
    return [f"{name}_{suffix}" for name in names.split() for suffix in suffixes.split()]


def test_history_in_2d(tmp_path):
    run(BLOCK, tmp_path)
    rows = history(tmp_path)
    assert list(rows) == ["stage", "step", "time", *columns("ymin corner top", "ux uy fx fy"),
                          *columns("middle", "ux uy vx vy damage sxx syy szz sxy"), *ENERGIES]
    assert set(rows["stage"]) == {"load"}
    stress = -15e6 / (1 - 0.25**2) * 1e-3
    exact = {"time": 1, "top_uy": -2e-3, "top_fy": stress, "ymin_fy": -stress, "middle_uy": -1e-3,
             "middle_syy": stress, "middle_szz": 0.25 * stress, "strain_energy": -stress * 1e-3}
    assert {name: rows[name][-1] for name in exact} == pytest.approx(exact, rel=5e-3)


def test_history_and_summary_in_3d(tmp_path):
    run(CASES / "cube.cfg", tmp_path)
    assert list(history(tmp_path))[3:] == [
        *columns("xmin ymin zmin top", "ux uy uz fx fy fz"),
        *columns("middle", "ux uy uz vx vy vz damage sxx syy szz sxy syz szx"), *ENERGIES]
    force = summary(tmp_path)["boundaries"]["top"]["final_force"]
    assert force == pytest.approx({"x": 0, "y": 0, "z": -15e3}, rel=5e-3)


def test_the_summary_agrees_with_the_history(unbroken):
    result, rows = summary(unbroken), history(unbroken)
    assert result["status"] == "completed"
    assert (result["cells"], result["nodes"], result["steps"]) == (512, 561, rows["step"][-1])
    assert result["cell_steps_per_second"] == pytest.approx(
        512 * result["steps"] / result["solver_seconds"])
    assert result["wall_seconds"] >= result["setup_seconds"] + result["solver_seconds"]
    assert {"threads", "kernel", "kinetic_ratio", "energy_error", "warnings", "version",
            "peak_memory_bytes", "profile"} <= set(result)
    top, peak = result["boundaries"]["top"], rows["top_fy"].argmin()
    assert 0 < peak < len(rows["step"]) - 1
    assert top["peak_force"]["y"] == rows["top_fy"][peak]
    assert top["displacement_at_peak"]["y"] == rows["top_uy"][peak]
    assert top["final_force"]["y"] == rows["top_fy"][-1]


def test_a_few_rows_still_hold_the_peak(tmp_path):
    run(BAND, tmp_path, "--set", "output.history_rows=3")
    assert len(history(tmp_path)["step"]) < 20
    peak = summary(tmp_path)["boundaries"]["top"]["peak_force"]["y"]
    assert history(tmp_path)["top_fy"].min() == peak


def test_frames_are_spread_over_each_stage(tmp_path):
    run(BAND, tmp_path, "--set", "output.frames=4")
    assert frame_times(tmp_path) == pytest.approx([0, 1, 1.25, 1.5, 1.75, 2], abs=0.1)


def test_the_case_as_run_runs_again_to_the_same_bits(tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    run(BAND, first, "--set", "materials.clay.friction_angle=21.3")
    run(first / "case.cfg", second)
    names = ("history.csv", "fields.exo", "case.cfg")
    assert digests(first, names) == digests(second, names)


def test_any_number_of_threads_gives_the_same_bits(tmp_path):
    for threads in 1, 2, 3:
        run(BAND, tmp_path / str(threads), "--set", "mesh.size=1.5 mm", "--max-steps", 2000,
            threads=threads, status=3)
        assert summary(tmp_path / str(threads))["threads"] == threads
    assert summary(tmp_path / "1")["max_damage"] > 0
    assert digests(tmp_path / "1") == digests(tmp_path / "2") == digests(tmp_path / "3")


def test_a_collapse_is_a_result(tmp_path):
    done = run(CASES / "crush.cfg", tmp_path)
    result = summary(tmp_path)
    assert result["status"] == "collapsed" and "last stable" in done.stdout
    stable = result["last_stable"]
    assert stable["stage"] == "load"
    assert stable["progress"] == pytest.approx(2 / 3, rel=0.05)
    assert stable["forces"]["top"] == result["boundaries"]["top"]["final_force"]
    assert stable["forces"]["top"]["y"] == history(tmp_path)["top_fy"][-2]
    assert np.all(np.diff(frame_times(tmp_path)) > 0)


def test_results_are_replaced_only_by_force_and_by_a_valid_case(tmp_path):
    run(BLOCK, tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    before = snapshot(tmp_path)
    assert "--force" in run(BLOCK, tmp_path, status=2).stderr
    run(BLOCK, tmp_path, "--force", "--set", "materials.rock.region=nowhere", status=2)
    assert snapshot(tmp_path) == before
    run(BLOCK, tmp_path, "--force", "--set", "mesh.size=0.5")
    assert summary(tmp_path)["cells"] == 8
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_a_users_own_case_cfg_is_never_replaced(tmp_path):
    shutil.copy(BLOCK, tmp_path / "case.cfg")
    assert "replace the input" in run("case.cfg", ".", "--force", cwd=tmp_path, status=2).stderr
    assert (tmp_path / "case.cfg").read_text() == BLOCK.read_text()


def test_a_run_that_overflows_fails_and_keeps_what_it_had(tmp_path):
    done = run(BLOCK, tmp_path, "--set", "stages.load.boundary.top.uy=-1e200", status=1)
    assert summary(tmp_path)["status"] == "failed"
    assert "step" in summary(tmp_path)["message"] and summary(tmp_path)["message"] in done.stderr
    assert history(tmp_path)["step"][0] == 0
    first, last = frame_times(tmp_path)
    assert first < last
