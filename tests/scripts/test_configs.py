import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

from shearband_tools.plot.fields import Scene
from shearband_tools.plot.mesh import mesh_figure
from shearband_tools.results import Run

ROOT = Path(__file__).parents[2]
PROGRAM = Path(os.environ.get("SHEARBAND", ROOT / "build/shearband")).absolute()


@pytest.mark.parametrize("config", sorted(ROOT.glob("configs/**/*.cfg")),
                         ids=lambda path: str(path.relative_to(ROOT)))
def test_every_shipped_case_is_accepted(config, tmp_path):
    result = subprocess.run([PROGRAM, "check", config], cwd=tmp_path, capture_output=True,
                            text=True)
    assert result.returncode == 0, result.stderr


def test_the_plotting_tool_reads_what_the_program_writes(tmp_path):
    stopped = subprocess.run(
        [PROGRAM, "run", ROOT / "configs/biaxial.cfg", "-o", tmp_path / "run", "--max-steps", "1",
         "--set", 'stages.shake={ type = "dynamic"; duration = 1; }',
         "--set", "materials.clay.density=2000"], capture_output=True, text=True)
    assert stopped.returncode == 3, stopped.stderr
    run = Run(tmp_path / "run")
    assert run.is_dynamic
    assert run.fields.field("pressure", 0) == pytest.approx(200e3)
    legend = mesh_figure(run).axes[0].get_legend()
    assert {"Material clay", "Material seed", "Boundary top", "Region seed"} <= {
        text.get_text() for text in legend.get_texts()}


def test_the_water_table_is_drawn_where_the_last_stage_left_it(tmp_path):
    subprocess.run(
        [PROGRAM, "run", ROOT / "configs/safety/layered.cfg", "-o", tmp_path / "run",
         "--set", "mesh.size=2", "--set",
         'stages=({ type = "equilibrium"; water = { table = ([-10, -1e-5], [40, 5]); }; })'],
        check=True)
    run = Run(tmp_path / "run")
    assert run.up == "y"
    assert run.water_table(0).tolist() == [[0, 7.5], [17, 7.5], [30, 11], [50, 12.5]]
    drawn = Scene("", {"": run}).figure("pressure").axes[0].lines[-1].get_xydata()
    assert drawn == pytest.approx(np.array([[0, 1], [40, 5], [50, 5]]), abs=1e-4)
