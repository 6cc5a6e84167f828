import numpy as np
import pytest
from made_up_runs import DEPTH, HEIGHT, WIDTH, box_mesh, write_run

from shearband_tools import geometry
from shearband_tools.base import InputError
from shearband_tools.results import Run


@pytest.fixture
def folder(tmp_path):
    return write_run(tmp_path / "run", "mixed")


def area(corners):
    diagonals = corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]
    return np.linalg.norm(np.cross(*diagonals), axis=1).sum() / 2


def test_the_driven_boundary_is_the_one_that_puts_work_in(folder):
    curve = Run(folder).driven
    assert (curve.boundary, curve.axis, curve.peak, curve.final) == ("top", "y", 42e3, 32e3)
    assert curve.force_at(1.05e-3) == pytest.approx(29e3)
    with pytest.raises(InputError, match="never passes"):
        curve.force_at(7e-3)


def test_a_reset_between_stages_is_not_motion(folder):
    (folder / "history.csv").write_text(
        "stage,a_ux,a_uy,a_fx,a_fy\n"
        "settle,0,-9,0,0\nsettle,0,-9,0,0\npush,0,0,0,0\npush,0,-1,0,-5\n")
    curve = Run(folder).driven
    assert (list(curve.displacement), list(curve.force)) == ([0, 1], [0, 5])


def test_the_mechanism_of_a_collapse_is_no_part_of_the_load_curve(folder):
    (folder / "summary.json").write_text('{"status": "collapsed"}')
    (folder / "history.csv").write_text(
        "stage,'-a_ux,'-a_uy,'-a_fx,'-a_fy\n'=push,0,0,0,0\n'=push,1,0,5,0\n'=push,9,0,7,0\n")
    run = Run(folder)
    assert (run.driven.boundary, run.driven.peak, run.history.stages[0]) == ("-a", 5, "=push")


def test_derived_fields_span_both_blocks(folder):
    fields = Run(folder).fields
    assert fields.field("pressure") == pytest.approx(np.full(192, 300e3))
    assert fields.field("mises_stress") == pytest.approx(np.full(192, 300e3))


def test_a_history_saved_by_a_spreadsheet_or_still_being_written_reads(folder):
    path = folder / "history.csv"
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n") + b"load,61,1.")
    assert list(Run(folder).history["step"]) == list(range(61))


@pytest.mark.parametrize("text, message", [
    ("", "no row has been written"),
    ("stage,step\nload,1\nload,x\n", "history.csv:3: could not convert"),
    ("stage,step\nload,1,2\n", "history.csv:2: 3 values for 2 columns"),
    ("stage;step\nload;1\n", "history.csv:1: expected a header"),
])
def test_a_damaged_history_names_its_line(folder, text, message):
    (folder / "history.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        Run(folder).history


@pytest.mark.parametrize("cell", ["quad", "tri", "mixed"])
def test_the_outline_of_a_box_is_its_perimeter(cell):
    points, blocks = box_mesh(cell)
    ends = points[geometry.outline(geometry.plane_sheet(blocks).nodes)]
    length = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).sum()
    assert length == pytest.approx(2 * (WIDTH + HEIGHT))


@pytest.mark.parametrize("cell", ["hex", "tet"])
def test_the_surface_of_a_box_is_whole_and_faces_outwards(cell):
    points, blocks = box_mesh(cell, 3)
    corners = geometry.surface(blocks).at_corners(points)
    assert area(corners) == pytest.approx(2 * (WIDTH * HEIGHT + HEIGHT * DEPTH + DEPTH * WIDTH))
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    assert np.all(np.sum(normals * (corners.mean(axis=1) - points.mean(axis=0)), axis=1) > 0)


@pytest.mark.parametrize("cell", ["hex", "tet"])
def test_any_slice_across_a_box_has_its_area(cell):
    points, blocks = box_mesh(cell, 4)
    for x, z in [(0, 0), *np.random.default_rng(1).uniform(-0.6, 0.6, (10, 2))]:
        height = points @ [x, 1, z] - HEIGHT / 2
        sheet = geometry.cut(blocks, height)
        assert abs(sheet.at_corners(height)).max() < 1e-15
        assert area(sheet.at_corners(points)) == pytest.approx(
            WIDTH * DEPTH * np.linalg.norm([x, 1, z]))
