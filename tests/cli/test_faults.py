import numpy as np
import pytest

from program import FAULT, run, summary, table
from shearband_tools.plot.cli import main as plot
from shearband_tools.results import Run

STATIC, DYNAMIC = 0.677 * 120e6, 0.525 * 120e6


@pytest.fixture(scope="module")
def ruptured(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ruptured")
    run(FAULT, folder)
    return folder


def test_traction_follows_the_friction_law(ruptured):
    fault = Run(ruptured).faults["main"]
    slip, traction = (fault[name][:, fault.station(1500)] for name in ("slip", "shear_traction"))
    assert slip[0] == 0
    assert traction[0] == pytest.approx(1.005 * STATIC)
    halfway = np.interp(0.2, np.maximum.accumulate(slip), traction)
    assert halfway == pytest.approx((STATIC + DYNAMIC) / 2, abs=0.1 * (STATIC - DYNAMIC))
    assert traction[np.argmax(slip > 1)] == pytest.approx(DYNAMIC, rel=0.005)


def test_slip_and_moment_overshoot_those_of_a_static_crack(ruptured):
    centre = 2 * (1 - 0.25) * (1.005 * STATIC - DYNAMIC) * 1500 / 32e9
    figures = summary(ruptured)["faults"]["main"]
    assert 1 < figures["max_slip"] / centre < 1.35
    assert 1 < figures["moment"] / (32e9 * centre * 1500 * np.pi / 2) < 1.35


def test_the_energy_budget_closes(ruptured):
    budget = summary(ruptured)["energy_budget"]
    assert budget["radiated"] > 0
    assert abs(budget["other"]) < 0.02 * budget["released"]


def test_the_table_agrees_with_the_series(ruptured):
    times = [float(row["rupture_time"] or "nan") for row in table(ruptured / "faults.csv")]
    assert times == pytest.approx(Run(ruptured).faults["main"].rupture_time, rel=1e-4, nan_ok=True)


def test_a_resumed_run_of_the_saved_case_has_the_same_records(ruptured, tmp_path):
    for steps in (30, 170):
        run(ruptured / "case.cfg", tmp_path, "--resume", "--max-steps", steps, status=3)
    run(ruptured / "case.cfg", tmp_path, "--resume", threads=2)
    for name in ("faults.nc", "faults.csv"):
        assert (tmp_path / name).read_bytes() == (ruptured / name).read_bytes()
    assert summary(tmp_path)["energy_budget"] == summary(ruptured)["energy_budget"]


def test_a_lost_record_is_named(tmp_path):
    run(FAULT, tmp_path, "--max-steps", 30, status=3)
    (tmp_path / "faults.nc").unlink()
    assert "faults.nc is missing" in run(FAULT, tmp_path, "--resume", status=2).stderr


def test_a_quasi_static_stage_hands_over_to_the_rupture(ruptured, tmp_path):
    run(FAULT, tmp_path, "--set", "initial.balanced=true", "--set",
        'stages=({ type = "quasi-static"; boundary = ({ name = "pin"; on = "ymin"; ux = 0; uy = 0;'
        ' }); }, { type = "dynamic"; duration = 1; })')
    late, early = (Run(folder).faults["main"] for folder in (tmp_path, ruptured))
    assert late.rupture_time[5:-5] - 1 == pytest.approx(early.rupture_time[5:-5], abs=0.01)


def test_the_rupture_pictures_are_drawn(ruptured, tmp_path):
    assert plot([str(ruptured), "-o", str(tmp_path)]) == 0
    assert plot([str(ruptured), "-o", str(tmp_path), "--animate"]) == 0
    assert {"fault-main.png", "stations-main.png", "seismograms.png", "velocity.gif"} <= {
        path.name for path in tmp_path.iterdir()}


def inclined(cell):
    settings = [f"mesh.cell={cell}", "faults.main.line=([-1299.04, -750], [1299.04, 750])",
                "initial.stress.0.xx=-180.622 MPa", "initial.stress.0.yy=-59.378 MPa",
                "initial.stress.0.xy=35 MPa"]
    return [word for setting in settings for word in ("--set", setting)]


@pytest.mark.parametrize("cell", ["quad", "tri"])
def test_a_fault_across_the_grid_does_not_lock(ruptured, tmp_path, cell):
    run(FAULT, tmp_path, *inclined(cell))
    across, aligned = (summary(folder)["faults"]["main"] for folder in (tmp_path, ruptured))
    assert across["max_slip"] == pytest.approx(aligned["max_slip"], rel=0.05)


def test_a_fault_across_the_grid_resumes_to_the_same_bits(tmp_path):
    run(FAULT, tmp_path / "whole", *inclined("quad"), "--max-steps", 100, status=3)
    for steps in (30, 70):
        run(FAULT, tmp_path / "parts", *inclined("quad"), "--resume", "--max-steps", steps,
            status=3)
    whole, parts = ((tmp_path / name / "history.csv").read_bytes() for name in ("whole", "parts"))
    assert parts == whole
