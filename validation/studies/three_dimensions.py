"""Hexahedra, tetrahedra and the three criteria in 3D, against closed forms and the 2D solver."""

import csv
import math
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np

from shearband_tools.base import AXES, Reals
from shearband_tools.exodus import Fields
from shearband_tools.plot.fields import Options

from .. import ROOT
from ..framework import (Case, Check, Curves, Findings, Line, Picture, Reported, Runs, Tier,
                         at_least, at_most, between, near, study)
from ..measures import KILO, MILLI, curve_gap, force_line, quasi_static_checks
from . import biaxial

CELLS = {"Hexahedra": "hex", "Tetrahedra": "tet"}

PATCH = str(ROOT / "validation/cases/patch.cfg")
LAME, PATCH_PRESSURE = 10e6, 100e3  # Pa; both of Lamé's constants
GRADIENT = 1e-3 * np.array([[1, 2, -3], [4, -5, 6], [7, 1, 2]])
FILE_COLUMN, MEASURE_COLUMN = 0, 10  # Of a collection's INDEX.tsv.


def _sheared(mesh: str) -> Case:
    motion = " ".join(f'u{axis} = {{ formula = "{a:g} * x + {b:g} * y + {c:g} * z"; }};'
                      for axis, (a, b, c) in zip(AXES, GRADIENT))
    faces = ", ".join(f'{{ on = "{axis}{end}"; {motion} }}'
                      for axis in AXES for end in ("min", "max"))
    return Case(PATCH, {"mesh.file": mesh, "boundary": f"({faces})"})


def _pressed(mesh: str) -> Case:
    return Case(PATCH, {"mesh.file": mesh,
                        "boundary": f'({{ on = "all"; pressure = {PATCH_PRESSURE}; }})'})


def _collected_solids() -> list[Path]:
    """The 3D meshes of the collection that docs/mesh-files.md describes, if there is one."""
    folder = os.environ.get("SHEARBAND_TEST_MESHES")
    if not folder:
        return []
    with (Path(folder) / "INDEX.tsv").open(newline="") as index:
        _, *rows = filter(None, csv.reader(index, delimiter="\t"))
    return [Path(folder).resolve() / row[FILE_COLUMN] for row in rows
            if row[MEASURE_COLUMN] == "volume"]


@study("Patch tests in 3D", Tier.QUICK, {
    **{f"{label}, {name}": load(f"distorted-{cell}.inp") for label, cell in CELLS.items()
       for name, load in (("sheared", _sheared), ("pressed", _pressed))},
    **{f"{path.name}, pressed": _pressed(str(path)) for path in _collected_solids()}})
def patch_3d(runs: Runs) -> Findings:
    """Distorted cubes whose faces are given a linear displacement or a pressure, and any 3D meshes
    in the folder that SHEARBAND_TEST_MESHES names. Every cell must have the exact stress."""
    sheared = LAME * (np.trace(GRADIENT) * np.eye(3) + GRADIENT + GRADIENT.T)
    for label, run in runs.items():
        exact = sheared if label.endswith("sheared") else -PATCH_PRESSURE * np.eye(3)
        error = max(abs(run.fields.field(f"stress_{name}")
                        - exact[AXES.index(name[0]), AXES.index(name[1])]).max()
                    for name in ("xx", "yy", "zz", "xy", "yz", "zx"))
        yield Check(f"{label}: largest error in the stress", 1e6 * error / abs(exact).max(),
                    at_most(10), "Hooke's law; the cells' geometry is in single precision",
                    unit="ppm")


THICKNESS = 1e-3  # m, one cell


@study("A slab in plane strain", Tier.NIGHTLY, {
    "2D": Case(biaxial.CONFIG),
    "Slab": Case(biaxial.CONFIG, {
        "mesh.box": f"([0, 0, 0], [{biaxial.WIDTH}, {biaxial.HEIGHT}, {THICKNESS}])",
        "mesh.cell": "hex",
        "regions.pin.point": "[0.04, 0.17, 0]",
        "boundary.faces": '{ on = "all"; uz = 0; }'})})
def slab(runs: Runs) -> Findings:
    """The biaxial test on one layer of hexahedra, held between two smooth plates."""
    solid, plane = runs["Slab"].load_curve(), runs["2D"].load_curve()
    for name, value, expected in (("Peak", solid.peak, plane.peak),
                                  ("Residual", solid.final, plane.final)):
        yield Check(name, value / THICKNESS / KILO, near(expected / KILO, percent=1), "The 2D run",
                    unit="kN/m")
    yield Check("Largest gap between the curves",
                curve_gap(runs["Slab"], runs["2D"], scale=1 / THICKNESS), at_most(1), "The 2D run",
                unit="%")
    yield Curves("Force against displacement", *biaxial.AXIS_LABELS,
                 [Line("Slab", solid.displacement / MILLI, solid.force / THICKNESS / KILO),
                  force_line("2D", runs["2D"])])
    yield Picture("Damage at the end", runs, options=Options(planes=[], up="y"))


CUBE_FACE, CUBE_COHESION, CUBE_FRICTION = 1e-4, 20, math.radians(30)  # m², kPa
# The pressures along x and y in kPa, and whether z is squeezed or let go.
PATHS = {"compression": (100, 100, 1), "true triaxial": (100, 200, 1), "extension": (300, 300, -1)}


# Each is negative inside its surface. Compression is positive, from the apex of the cone.
def _mohr_coulomb(stress: Reals) -> float:
    return float(np.ptp(stress) - (stress.max() + stress.min()) * math.sin(CUBE_FRICTION))


def _drucker_prager(stress: Reals) -> float:
    return float(math.sqrt(1.5) * stress.std() - stress.mean() * math.tan(CUBE_FRICTION))


def _matsuoka_nakai(stress: Reals) -> float:
    return float(stress.sum() * (1 / stress).sum() - 9 - 8 * math.tan(CUBE_FRICTION)**2)


CRITERIA = {"mohr-coulomb": _mohr_coulomb, "drucker-prager": _drucker_prager,
            "matsuoka-nakai": _matsuoka_nakai}


def _axial_strength(criterion: Callable[[Reals], float], x: int, y: int, sense: int) -> float:
    """The stress along z at failure, in kPa, by bisection."""
    apex = CUBE_COHESION / math.tan(CUBE_FRICTION)
    inside, outside = float(y), 10.0 * y if sense > 0 else -apex
    while abs(outside - inside) > 1e-9:
        z = (inside + outside) / 2
        inside, outside = (z, outside) if criterion(apex + np.array([x, y, z])) < 0 else (inside, z)
    return inside


def _cube(cell: str, criterion: str, x: int, y: int, sense: int) -> Case:
    return Case("3d/true-triaxial.cfg", {
        "mesh.cell": cell, "materials.soil.criterion": criterion,
        "initial.stress.0": f"{{ xx = {-x * KILO}; yy = {-y * KILO}; zz = {-y * KILO}; }}",
        "boundary.xmax.pressure": x * KILO, "boundary.ymax.pressure": y * KILO,
        "stages.load.boundary.top.uz": -0.3 * MILLI * sense})


@study("Strength under three principal stresses", Tier.QUICK,
       {f"{criterion}, {path}, {cell}": _cube(cell, criterion, *PATHS[path])
        for criterion in CRITERIA for path in PATHS for cell in CELLS.values()})
def triaxial_strength(runs: Runs) -> Findings:
    """A softening cube under two constant pressures, squeezed or let go along the third axis. In
    compression and extension two principal stresses are equal, on an edge of Mohr-Coulomb's cone.
    """
    for label, run in runs.items():
        criterion, path, _ = label.split(", ")
        x, y, sense = PATHS[path]
        axial = sense * run.load_curve("top", "z").peak / CUBE_FACE / KILO
        exact = _axial_strength(CRITERIA[criterion], x, y, sense)
        yield Check(f"{label}: peak σ₁ − σ₃", abs(axial - x), near(abs(exact - x), percent=1),
                    "The criterion in principal stresses", unit="kPa")


SPECIMEN_AREA = 4 * 0.025**2 * math.sin(math.pi / 8)  # m², half of 16 sides
CELL_PRESSURE, SPECIMEN_COHESION, SPECIMEN_FRICTION = 100, 40, 20  # kPa, kPa, degrees


@study("A shear plane in a triaxial specimen", Tier.NIGHTLY,
       {label: Case("3d/triaxial.cfg", {"mesh.cell": cell}) for label, cell in CELLS.items()})
def triaxial_specimen(runs: Runs) -> Findings:
    """Half of a cylinder under 100 kPa. Stresses are deviator stresses, the axial stress less the
    cell pressure, on which an error shows most."""
    passive = math.tan(math.radians(45 + SPECIMEN_FRICTION / 2))**2
    residual = CELL_PRESSURE * (passive - 1)
    peak = residual + 2 * SPECIMEN_COHESION * math.sqrt(passive)
    per_force = 1 / SPECIMEN_AREA / KILO
    curves = {label: run.load_curve("top", "z") for label, run in runs.items()}
    for label, run in runs.items():
        source = "Mohr-Coulomb closed form"
        yield Check(f"{label}: peak", per_force * curves[label].peak, near(peak, percent=1), source,
                    unit="kPa")
        yield Check(f"{label}: residual", per_force * curves[label].final,
                    near(residual, percent=5), source, unit="kPa")
        dip, spread = _plane_of_damage(run.fields)
        yield Check(f"{label}: dip of the plane", dip, between(25, 65),
                    "Inclined: within 20° of the 45° of a thin band", unit="°")
        yield Check(f"{label}: scatter of the damage about the plane", spread / MILLI,
                    at_most(6), "Half the width of a band, two length scales", unit="mm")
        yield from quasi_static_checks(label, run)
    hexahedra, tetrahedra = curves.values()
    for name, value, expected, percent in (("peak", tetrahedra.peak, hexahedra.peak, 1),
                                           ("residual", tetrahedra.final, hexahedra.final, 5)):
        yield Check(f"Tetrahedra against hexahedra: {name}", per_force * value,
                    near(per_force * expected, percent=percent), "The run on hexahedra", unit="kPa")
    yield Curves("Dashes are the exact peak and residual", "Displacement of the top (mm)",
                 "Deviator stress (kPa)",
                 [*(Line(label, curve.displacement / MILLI, per_force * curve.force)
                    for label, curve in curves.items()),
                  *(Line("", [0, 3], [level] * 2, reference=True) for level in (peak, residual))])
    yield Picture("Damage at the end", runs, options=Options(planes=[("y", 0.0)]))


def _plane_of_damage(fields: Fields) -> tuple[float, float]:
    """The dip in degrees of the plane that fits the band's core, and the scatter about it."""
    core = fields.points[fields.field("damage") > 0.8]
    across = np.column_stack([core[:, :2], np.ones(len(core))])
    plane = np.linalg.lstsq(across, core[:, 2], rcond=None)[0]
    dip = math.atan(math.hypot(plane[0], plane[1]))
    return math.degrees(dip), float((core[:, 2] - across @ plane).std()) * math.cos(dip)


@study("A square footing on a slope", Tier.NIGHTLY, {"Slope": Case("3d/slope-footing.cfg")})
def slope_footing(runs: Runs) -> Findings:
    """There is no outside answer for the load. The slide must be a bowl: deepest under the footing,
    and closed before it reaches the sides."""
    run = runs["Slope"]
    yield Reported("Limit load", run.load_curve("footing", "y").peak / KILO, "kN")
    yield from quasi_static_checks("Slope", run)
    fields = run.fields
    moved = fields.last_move
    _, height, along = fields.points[moved > moved.max() / 4].T
    aside = abs(along - fields.points[:, 2].max() / 2)
    yield Check("Width of the slide", 2 * aside.max(), between(4, 14),
                "Wider than the footing, and 2 m clear of each side", unit="m")
    yield Check("Rise of its base from the middle to the outer quarter",
                height[aside > 0.75 * aside.max()].min() - height.min(), at_least(0.35),
                "A cylindrical slide has none; this is one cell", unit="m")
    yield Picture("The slip surface", runs, options=Options(scar=True))
    yield Picture("Slip on the surface and on slices", runs)
