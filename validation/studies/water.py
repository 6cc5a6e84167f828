"""Effective stress: wet cases against the dry ones that they equal, and against Coulomb's law."""

import numpy as np

from ..framework import (Case, Check, Curves, Findings, Line, Picture, Runs, Tier, at_most, near,
                         study)
from ..measures import KILO, MEGA, MILLI, curve_gap, factor_of_safety, force_line
from .biaxial import AXIS_LABELS, CONFIG, SHIPPED, SPECIMENS, WIDTH
from .safety import GRIFFITHS_LANE

DRY = SPECIMENS[4]  # The shipped specimen at half its confinement.
PORE_PRESSURE = (SHIPPED.confinement - DRY.confinement) * KILO


@study("Biaxial compression with pore pressure", Tier.NIGHTLY,
       {"Wet": Case(CONFIG, {"water.pressure": PORE_PRESSURE}), "Dry": Case(CONFIG, DRY.overrides)})
def wet_biaxial(runs: Runs) -> Findings:
    """A specimen under 200 kPa with 100 kPa in its pores is a dry one under 100 kPa, once the
    water's push on the platen is taken off."""
    wet, dry = runs["Wet"].load_curve(), runs["Dry"].load_curve()
    push, source = PORE_PRESSURE * WIDTH, "The dry specimen"
    for name, value, expected in (("Peak", wet.peak, dry.peak), ("Residual", wet.final, dry.final)):
        yield Check(name, (value - push) / KILO, near(expected / KILO, percent=0.5), source,
                    unit="kN/m")
    yield Check("Largest gap between the curves", curve_gap(runs["Wet"], runs["Dry"], offset=push),
                at_most(0.5), source, unit="%")
    yield Check("Peak against theory", (wet.peak - push) / KILO, near(DRY.peak, percent=0.5),
                "Mohr-Coulomb closed form", unit="kN/m")
    yield Curves("Effective force against displacement", *AXIS_LABELS,
                 [Line("Wet", wet.displacement / MILLI, (wet.force - push) / KILO),
                  force_line("Dry", runs["Dry"])])
    yield Picture("Damage at the end", runs)


@study("A submerged slope", Tier.QUICK, {
    "Submerged": Case(GRIFFITHS_LANE, {"mesh.size": 0.5, "water.table": "([0, 14], [32, 14])"}),
    "Buoyant": Case(GRIFFITHS_LANE, {"mesh.size": 0.5, "materials.soil.density": 2000 - 981})})
def submerged_slope(runs: Runs) -> Findings:
    """Griffiths and Lane's slope under 4 m of water. The pore pressure and the weight of the
    standing water must add up to buoyancy."""
    yield Check("Factor of safety", factor_of_safety(runs["Submerged"]),
                near(factor_of_safety(runs["Buoyant"]), percent=1),
                "The dry slope with its buoyant weight")
    yield Picture("The mechanisms", runs)


@study("Injection into a fault", Tier.QUICK, {
    "Constant friction": Case("safety/injection.cfg"),
    "Slip weakening": Case("safety/injection.cfg", {
        "materials.fault.softening": "linear", "materials.fault.residual_friction_angle": 28,
        "materials.fault.fracture_energy": "20 kJ/m2", "materials.fault.length_scale": 1})})
def injection(runs: Runs) -> Findings:
    """The pore pressure in a thin fault rises from 20 MPa. The check is on the rise, which is
    three times as strict as one on the pressure itself."""
    normal, shear, friction, initial, whole_rise = 50, 12, 0.6, 20, 15  # MPa
    lines = []
    for label, run in runs.items():
        rise = whole_rise * run.history["time"]
        spent = run.history["friction_work"] + run.history["fracture_energy"]
        yield Check(f"{label}: rise of the pore pressure at the first slip",
                    rise[np.argmax(spent > 0)],
                    near(normal - shear / friction - initial, percent=2), "Coulomb's law",
                    unit="MPa")
        lines.append(Line(label, initial + rise, spent / MEGA))
    yield Curves("Slip starts at 30 MPa", "Pore pressure at the well (MPa)",
                 "Work on the fault (MJ/m)", lines)


@study("The tutorial's layered slope", Tier.NIGHTLY, {
    "Table from the start": Case("safety/layered.cfg"),
    "Rising table": Case("safety/layered.cfg", {
        "water.table": "([0, 4], [50, 4])",
        "stages": '({ name = "rise"; type = "quasi-static"; water = { table = ([0, 7.5], [17, 7.5],'
                  ' [30, 11], [50, 12.5]); }; }, { type = "strength-reduction"; })'})})
def layered_slope(runs: Runs) -> Findings:
    """Three soils, a water table and a pond. Without softening, it hardly matters how the water
    came to be there."""
    yield Check("Rising table: factor of safety", factor_of_safety(runs["Rising table"]),
                near(factor_of_safety(runs["Table from the start"]), percent=1),
                "The same table from the start")
    yield Picture("The mechanisms", runs)
