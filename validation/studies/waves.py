"""Elastic waves, against closed forms."""

import math

import numpy as np

from shearband_tools.base import Reals
from shearband_tools.results import Run

from ..framework import (Case, Check, Curves, Findings, Line, Picture, Reported, Runs, Tier,
                         at_most, between, near, study)

STRIP, CUBE = "rupture/plane-wave.cfg", "rupture/ringing-cube.cfg"
SHEAR_SPEED = math.sqrt(6.82667e9 / 2000)
SPEEDS = {"P": math.sqrt(3) * SHEAR_SPEED, "S": SHEAR_SPEED}
EXACT_SPEED = "The square root of the modulus over the density"

SIZES = (8, 4, 2)  # m
NEAR, FAR, END = 400, 1600, 2000  # m along the strip
PULSE_PEAK = PULSE_REACH = 0.15  # s
TURNS: dict[str, dict[str, str | float]] = {
    "P": {},
    "S": {"boundary.guide.uy": "unset", "boundary.guide.ux": 0,
          "boundary.source.traction": "[0, 1000]"},
}

CUBE_SIDE = 100  # m
MODES: dict[str, dict[str, str | float]] = {
    "P": {},
    "S": {"initial.stress.0.zz": "unset", "initial.stress.0.yy":
          '{ formula = "-1e6 * cosd(1.8 * x) * cosd(1.8 * y) * cosd(1.8 * z)"; }'},
}

# The displacement in m and its time in s, from the exact solution by EX2DDIR that SEM2DPACK ships.
LAMB_EXTREMES = {"near_ux": (-1.4348e-11, 0.562), "near_uy": (-1.7495e-11, 0.583),
                 "far_ux": (-1.4655e-11, 0.8565), "far_uy": (1.7885e-11, 0.836)}
RECEIVERS = {"near": "700 m", "far": "1200 m"}
PICO = 1e-12


def peak(time: Reals, values: Reals) -> tuple[float, float]:
    """The time and the value of the maximum, on a parabola through three samples."""
    row = 1 + int(np.argmax(values[1:-1]))
    parabola = np.polyfit(time[row - 1:row + 2] - time[row], values[row - 1:row + 2], 2)
    offset = -parabola[1] / (2 * parabola[0])
    return float(time[row] + offset), float(np.polyval(parabola, offset))


def period(time: Reals, values: Reals) -> float:
    """From the first and the last time that the values fall through zero."""
    rows = np.flatnonzero((values[:-1] > 0) & (values[1:] <= 0))
    crossings = time[rows] + np.diff(time)[rows] * values[rows] / -np.diff(values)[rows]
    return float(np.ptp(crossings) / (len(rows) - 1)) if len(rows) > 1 else math.nan


def _pulse(run: Run, wave: str, probe: str, path: float) -> tuple[Reals, Reals]:
    """The velocity at a probe while a pulse that has come so far is due there."""
    time = run.history["time"]
    due = abs(time - PULSE_PEAK - path / SPEEDS[wave]) < 0.8 * PULSE_REACH
    return time[due], run.history[f"{probe}_v{'x' if wave == 'P' else 'y'}"][due]


def _speed(run: Run, wave: str) -> float:
    """From the phase at the pulse's central frequency. The exact time settles the whole turns."""
    frequency, expected = 2 * math.pi * 10, (FAR - NEAR) / SPEEDS[wave]
    first, second = (np.sum(velocity * np.exp(1j * frequency * time)) for time, velocity in
                     (_pulse(run, wave, "near", NEAR), _pulse(run, wave, "far", FAR)))
    delay = np.angle(second / first * np.exp(-1j * frequency * expected)) / frequency
    return float((FAR - NEAR) / (expected + delay))


@study("Plane waves and absorbing sides", Tier.QUICK,
       {f"{wave}, {size} m": Case(STRIP, {"mesh.size": size, "output.frames": 1, **TURNS[wave],
                                          "mesh.box": f"([0, 0], [{END}, {size}])"})
        for wave in SPEEDS for size in SIZES})
def plane_waves(runs: Runs) -> Findings:
    """A 10 Hz Ricker pulse is timed by its phase between two probes 1200 m apart. It then meets an
    absorbing end, and the echo is what comes back past the second probe.
    """
    lines = []
    for wave, exact in SPEEDS.items():
        speeds = [_speed(runs[f"{wave}, {size} m"], wave) for size in SIZES]
        errors = [100 * abs(speed / exact - 1) for speed in speeds]
        yield Check(f"{wave} speed, 4 m cells", speeds[1], near(exact, percent=0.5), EXACT_SPEED,
                    unit="m/s")
        yield Check(f"{wave} speed: order of the error", math.log2(errors[1] / errors[2]),
                    between(1.8, 2.2), "Central differences on linear cells")
        arriving, echo = (np.abs(_pulse(runs[f"{wave}, 4 m"], wave, "far", path)[1]).max()
                          for path in (FAR, 2 * END - FAR))
        yield Check(f"{wave} echo, 4 m cells", 100 * echo / arriving, at_most(1),
                    "None from a matched dashpot", unit="%")
        lines.append(Line(wave, SIZES, errors))
    yield Curves("Error in the speed", "Cell size (m)", "Error (%)", lines, logarithmic=True)


@study("Energy of an undamped body", Tier.QUICK,
       {"Strip": Case(STRIP, {"mesh.box": "([0, 0], [1600, 4])", "boundary.end.absorbing": "unset",
                              "boundary.end.ux": 0, "boundary.guide.on": "ymin",
                              "stages.pulse.duration": 110, "output.frames": 1})})
def energy_drift(runs: Runs) -> Findings:
    """A pulse runs to and fro between a free end and a fixed one, with no viscosity."""
    history = runs["Strip"].history
    free = history["time"] > 2 * PULSE_PEAK
    energy = (history["kinetic_energy"] + history["strain_energy"])[free]
    change = 100 * (energy / energy[0] - 1)
    yield Check("Steps after the pulse", float(np.ptp(history["step"][free])),
                between(1e5, 2e5), "The length of the test")
    yield Check("Largest change of energy", float(np.abs(change).max()), at_most(0.1),
                "Energy is conserved", unit="%")
    yield Curves("Kinetic plus strain energy", "Step", "Change (%)",
                 [Line("", history["step"][free], change)])


@study("Waves along the diagonals of a cube", Tier.QUICK,
       {f"{wave}, {cell}": Case(CUBE, {"mesh.cell": cell, "output.frames": 1, **MODES[wave]})
        for wave in SPEEDS for cell in ("hex", "tet")})
def diagonal_waves(runs: Runs) -> Findings:
    """A standing wave in a cube of 20 cells a side is a sum of plane waves along its diagonals, so
    its period gives their speed.
    """
    for label, run in runs.items():
        seconds = period(run.history["time"], run.history["inside_vx"])
        yield Check(f"{label}: speed", 2 * CUBE_SIDE / math.sqrt(3) / seconds,
                    near(SPEEDS[label[0]], percent=1), EXACT_SPEED, unit="m/s")


@study("Lamb's problem", Tier.NIGHTLY, {"Lamb": Case("rupture/lamb.cfg")})
def lamb(runs: Runs) -> Findings:
    """A buried line force sends a Rayleigh wave past two receivers on the surface."""
    history = runs["Lamb"].history
    source = "Exact solution (EX2DDIR)"
    lines = []
    for column, (exact, exact_time) in LAMB_EXTREMES.items():
        probe, component = column.split("_")
        name = f"{RECEIVERS[probe]}, {component}"
        sign = math.copysign(1, exact)
        time, size = peak(history["time"], sign * history[column])
        yield Check(f"{name}: extreme", sign * size / PICO, near(exact / PICO, percent=3), source,
                    unit="pm")
        yield Check(f"{name}: its time", time, near(exact_time, percent=1), source, unit="s")
        lines += [Line(name, history["time"], history[column] / PICO),
                  Line("", [exact_time], [exact / PICO], reference=True, points=True)]
    yield Reported("Energy error", 100 * runs["Lamb"].summary["energy_error"], "%")
    yield Curves("Dots are the exact extremes", "Time (s)", "Displacement (pm)", lines)
    yield Picture("Velocity at 0.6 s", runs, "velocity", 12)
