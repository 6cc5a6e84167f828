"""Dynamic rupture, against the spectral-element code SEM2DPACK."""

import math
from collections.abc import Mapping

import numpy as np

from shearband_tools.base import Reals
from shearband_tools.faults import Fault
from shearband_tools.plot.fields import Options
from shearband_tools.plot.rupture import space_time_figure

from .. import ROOT
from ..framework import (Case, Check, Curves, Drawing, Findings, Line, Picture, Reported,
                         Runs, Tier, at_least, at_most, between, near, study)
from ..measures import KILO

TPV3, SOURCE = "rupture/tpv3.cfg", "SEM2DPACK"
LENGTH, FRAMES = "faults.main.length_scale", "output.frames"
WEAKENING = 0.4  # m
S_SPEED, RAYLEIGH_SPEED = 3464, 0.9194 * 3464
# By distance from the centre in m: the time in s to 0.4 m of slip, and the slip in m at 8 s.
STATIONS = {3000: (1.136, 6.865), 4500: (1.653, 6.471), 7500: (2.656, 5.681), 12000: (4.128, 3.716)}
QUANTITIES = (("time to 0.4 m", "s"), ("slip at 8 s", "m"))
FRONT_LABELS = "Distance from the centre (km)", "Time to 0.4 m of slip (s)"

COMPARED_LENGTH = 60  # m; a box mesh is fine all over an inclined fault's bounding box
SINE, COSINE = math.sin(math.radians(30)), math.cos(math.radians(30))
MESHES: dict[str, dict[str, str | float]] = {
    "Aligned": {},
    "At 30°": {
        "faults.main.line": str(([-15e3 * COSINE, -15e3 * SINE], [15e3 * COSINE, 15e3 * SINE])),
        "mesh.box": "([-30000, -26000], [30000, 26000])",
        "initial.stress.0.xx": -120e6 - 70e6 * 2 * SINE * COSINE,
        "initial.stress.0.yy": -120e6 + 70e6 * 2 * SINE * COSINE,
        "initial.stress.0.xy": 70e6 * (COSINE**2 - SINE**2)},
    "Triangles": {
        "mesh.box": "unset", "mesh.cell": "tri",
        "mesh.polygon": "([-30000, -22000], [30000, -22000], [30000, 22000], [-30000, 22000])"},
}


def reference(name: str) -> Reals:
    """The columns of a file in references/."""
    lines = (ROOT / "validation/references" / name).read_text().splitlines()
    return np.loadtxt([line for line in lines if not line.startswith("#")][1:], delimiter=",").T


def front(fault: Fault) -> tuple[Reals, Reals]:
    """Distance from the centre, and the time to 0.4 m of slip, on the fault's second half."""
    distance = fault.along - fault.along.max() / 2
    return distance[distance >= 0], fault.time_of_slip(WEAKENING)[distance >= 0]


def speed_between(distance: Reals, time: Reals, start: float, end: float) -> float:
    return float((end - start) / np.diff(np.interp([start, end], distance, time))[0])


def daughter_distance(distance: Reals, time: Reals) -> float:
    """Where a crack starts ahead of the front: the earliest place to break before one behind it."""
    ahead = (time < np.fmax.accumulate(time)) & (distance > 2 * KILO)
    return float(distance[ahead][np.argmin(time[ahead])]) if ahead.any() else math.nan


def _figures(fault: Fault, side: int = 1) -> Reals:
    """A row for each of STATIONS, and a column for each of QUANTITIES."""
    stations = [fault.station(fault.along.max() / 2 + side * distance) for distance in STATIONS]
    final = [np.interp(8, fault.time, fault["slip"][:, station]) for station in stations]
    return np.column_stack([fault.time_of_slip(WEAKENING)[stations], final])


def _worst_change(figures: Reals, against: Reals) -> Reals:
    """For each of QUANTITIES, in percent."""
    change: Reals = 100 * np.abs(figures / against - 1).max(axis=0)
    return change


def _front_curves(caption: str, faults: Mapping[str, Fault], name: str) -> Curves:
    columns = reference(name)
    fronts = {label: front(fault) for label, fault in faults.items()}
    fronts[SOURCE] = columns[0], columns[1]
    return Curves(caption, *FRONT_LABELS, [Line(label, distance / KILO, time, label == SOURCE)
                                           for label, (distance, time) in fronts.items()])


def _main_faults(runs: Runs) -> dict[str, Fault]:
    return {label: run.faults["main"] for label, run in runs.items()}


@study("SCEC TPV3 in 2D", Tier.NIGHTLY,
       {"l = 60 m": Case(TPV3, {LENGTH: COMPARED_LENGTH, FRAMES: 1}),
        "l = 40 m": Case(TPV3, {LENGTH: 40, FRAMES: 1}), "l = 20 m": Case(TPV3)})
def tpv3(runs: Runs) -> Findings:
    """The shipped case has l = 20 m. A band delays the front by an amount that falls with its
    width; the cells shrink with it.
    """
    faults, exact = _main_faults(runs), np.array(list(STATIONS.values()))
    shipped, run = faults["l = 20 m"], runs["l = 20 m"]
    errors = np.array([_worst_change(_figures(fault), exact) for fault in faults.values()])
    for column, ((name, unit), percent) in enumerate(zip(QUANTITIES, (5, 3))):
        for place, value, target in zip(STATIONS, _figures(shipped)[:, column], exact[:, column]):
            yield Check(f"{place / KILO:g} km: {name}", value, near(target, percent=percent),
                        SOURCE, unit=unit)
        for label, error in zip(faults, errors[:, column]):
            yield Reported(f"{label}: worst error in {name}", error, "%")
        yield Check(f"Worst error in {name}, over that at the next larger l",
                    float((errors[1:, column] / errors[:-1, column]).max()), at_most(1),
                    "It falls as l shrinks")
    distance, time = front(shipped)
    yield Check("Fastest kilometre of the front beyond 3 km",
                max(speed_between(distance, time, start, start + KILO)
                    for start in range(3000, 14000, 500)),
                at_most(RAYLEIGH_SPEED), "The Rayleigh speed", unit="m/s")
    budget = run.summary["energy_budget"]
    yield Check("Fracture energy for each area of fault", budget["fracture"] / 30e3 / 1e6,
                near(3.648, percent=10), "Half the strength drop times Dc", unit="MJ/m²")
    yield Reported("Radiated energy", budget["radiated"] / 1e9, "GJ/m")
    yield Reported("Time on the clock", run.summary["wall_seconds"], "s",
                   f"On {run.summary['threads']} thread(s)")
    yield _front_curves("The rupture front", faults, "tpv3_front.csv")
    times, *slips = reference("tpv3_slip.csv")
    yield Curves("Dashes are SEM2DPACK's", "Time (s)", "Slip (m)", [
        line for at, slip in zip((4.5, 7.5, 12), slips) for line in (
            Line(f"{at} km", shipped.time, shipped["slip"][:, shipped.station((15 + at) * KILO)]),
            Line("", times, slip, reference=True, group=f"{at} km"))])
    yield Drawing("The fault in space and time", space_time_figure("", {"": shipped}))


@study("A fault sticks after its rupture", Tier.QUICK,
       {"Short fault": Case(TPV3, {LENGTH: 70, FRAMES: 1, "stages.rupture.duration": 12,
                                   "faults.main.line": "([-4000, 0], [4000, 0])"})})
def fault_sticks(runs: Runs) -> Findings:
    """TPV3 on a fault 8 km long, which has stopped by 6 s, followed to 12 s."""
    fault = runs["Short fault"].faults["main"]
    inner = abs(fault.along - 4000) <= 3000
    late = fault["slip"][fault.time >= 6][:, inner]
    # A crack under a uniform stress drop, without the nucleation patch or any overshoot.
    static = 2 * (1 - 0.25) * 7e6 * 4000 / 32.038e9
    yield Check("Slip at the centre", float(late[-1].max()), at_least(static),
                "A static crack under the stress drop", unit="m")
    yield Check("Largest change of slip after 6 s",
                100 * float((np.ptp(late, axis=0) / late[-1]).max()), at_most(1),
                "Friction holds it", unit="%")
    yield Drawing("The fault in space and time", space_time_figure("", {"": fault}))


@study("TPV3 on meshes that do not follow the fault", Tier.NIGHTLY,
       {label: Case(TPV3, {LENGTH: COMPARED_LENGTH, FRAMES: 1, **overrides})
        for label, overrides in MESHES.items()})
def tpv3_meshes(runs: Runs) -> Findings:
    """With l = 60 m, at the four distances on both sides of the centre."""
    faults = _main_faults(runs)
    figures = {label: np.concatenate([_figures(fault, side) for side in (-1, 1)])
               for label, fault in faults.items()}
    for label in list(MESHES)[1:]:
        for (name, _), change in zip(QUANTITIES, _worst_change(figures[label], figures["Aligned"])):
            yield Check(f"{label}: largest change in {name}", change, at_most(5),
                        "The run on the aligned mesh", unit="%")
    yield _front_curves("The rupture front", faults, "tpv3_front.csv")


@study("Supershear transition", Tier.NIGHTLY,
       {"S = 0.8": Case("rupture/supershear.cfg", {FRAMES: 1})})
def supershear(runs: Runs) -> Findings:
    """The S wave ahead of the rupture starts a second crack, which runs at nearly the P speed."""
    faults = _main_faults(runs)
    distance, time = front(faults["S = 0.8"])
    yield Check("Final speed, from 26 to 28 km", speed_between(distance, time, 26e3, 28e3),
                near(5770, percent=5), f"{SOURCE}, as far past its own transition", unit="m/s")
    yield Reported("Transition distance", daughter_distance(distance, time) / KILO, "km",
                   "SEM2DPACK has 12.5 km with a sharp fault and exactly linear weakening.")
    yield _front_curves("The rupture front", faults, "supershear_front.csv")
    yield Drawing("The fault in space and time", space_time_figure("", faults))


@study("A rupture jumps a step-over", Tier.NIGHTLY,
       {"Brittle": Case("rupture/step-over.cfg"),
        "Elastic": Case("rupture/step-over.cfg", {"materials.brittle.elastic": "true", FRAMES: 1})})
def step_over(runs: Runs) -> Findings:
    """The rock between two faults breaks along a path of its own, under the deviatoric split. The
    second run keeps that rock elastic, as a code with fixed faults must.
    """
    run = runs["Brittle"]
    height, damage = run.fields.points[:, 1], run.fields.field("damage")
    rows = np.unique(height[(height < -100) & (height > -500)])
    yield Check("Least damage of the path, over the rows of nodes between the faults",
                min(float(damage[height == row].max()) for row in rows), at_least(0.9),
                "The path joins the faults")
    yield Check("Share of the second fault that ruptures",
                100 * run.summary["faults"]["second"]["ruptured_share"], at_least(75),
                "The rupture goes on", unit="%")
    yield Check("Energy error", 100 * run.summary["energy_error"], at_most(2),
                "Energy is conserved", unit="%")
    kinetic = run.history["kinetic_energy"]
    yield Check("Final kinetic energy, of its peak", 100 * kinetic[-1] / kinetic.max(), at_most(50),
                "A stable run quietens once the rupture stops", unit="%")
    for label, each in runs.items():
        yield Reported(f"{label}: mean slip on the second fault",
                       each.summary["faults"]["second"]["mean_slip"], "m")
    yield Picture("Damage at the end", {"Brittle": run}, options=Options(scale=0))


@study("Rupture of a planar fault in 3D", Tier.NIGHTLY, {"3D": Case("rupture/planar-3d.cfg")})
def rupture_3d(runs: Runs) -> Findings:
    """A rupture spreads from a round patch to the edges of a buried rectangle."""
    fault, figures = runs["3D"].faults["main"], runs["3D"].summary["faults"]["main"]
    yield Check("Share of the fault that ruptures", 100 * figures["ruptured_share"], at_least(90),
                "All but its rim", unit="%")
    row = np.isclose(fault.down, 2000)
    yield Check("Speed along the slip, from 2.5 to 3.5 km",
                speed_between(fault.along[row] - 4000, fault.rupture_time[row], 2500, 3500),
                between(0.4 * S_SPEED, RAYLEIGH_SPEED), "Dynamic, and below the Rayleigh speed",
                unit="m/s")
    yield Check("Energy error", 100 * runs["3D"].summary["energy_error"], at_most(2),
                "Energy is conserved", unit="%")
    yield Reported("Moment magnitude", figures["magnitude"])
    yield Drawing("Contours are the rupture time", space_time_figure("", {"": fault}))
