"""The parts of the benchmark. Each yields checks against the project's targets, and figures."""

from collections.abc import Callable, Iterator
from pathlib import Path

from .. import ROOT
from ..framework import Check, Reported, at_least, at_most
from .machine import Machine, Timing, implicit_seconds

Figures = Iterator[Check | Reported]

BIAXIAL = ROOT / "configs" / "biaxial.cfg"
BAND = Path(__file__).with_name("band.cfg")
FEW_FRAMES = {"output.frames": "1"}
HEXAHEDRA = {"mesh.polygon": "unset", "mesh.box": "([0, 0, 0], [1, 1, 1])", "mesh.size": "10 mm",
             "regions.strip.radius": "30 mm", "materials.clay.length_scale": "20 mm",
             "materials.weak.fracture_energy": "2 J/m2"}
TARGET = "The project's target"
# Assumed for a barrier across a large node, in seconds.
BARRIER_COST = 5e-6


def kernels(machine: Machine) -> Figures:
    """The biaxial test, which fits in cache, to past its snap-back."""
    scalar, tuned = (machine.run(f"biaxial, {kernel}", BIAXIAL, FEW_FRAMES, steps=6000,
                                 kernel=kernel) for kernel in ("scalar", "auto"))
    yield Check("Tuned over scalar path, in cache", tuned.rate / scalar.rate, at_least(4), TARGET)


def threads(machine: Machine) -> Figures:
    """The biaxial test on 54,400 cells, to past its peak."""
    settings = {**FEW_FRAMES, "mesh.size": "0.5 mm"}
    one, two = (machine.run(f"biaxial 0.5 mm, {count} threads", BIAXIAL, settings, steps=9000,
                            threads=count) for count in (1, 2))
    yield from _scaling("54,400 quads", one, two)


def _scaling(name: str, one: Timing, two: Timing) -> Figures:
    yield Check(f"{name}: 2 threads over 1", two.rate / one.rate, at_least(1.7), TARGET)
    yield Check(f"{name}: histories that differ", float(one.digest != two.digest), at_most(0),
                "The same bits on any number of threads")
    profile = one.summary["profile"]
    serial, barriers = profile["serial"], profile["barriers"]
    yield Reported(f"{name}: barriers a step", barriers / one.steps)
    yield Reported(f"{name}: serial share", 100 * serial / one.seconds, "%")
    yield Reported(f"{name}: speed-up that these predict on 64 cores",
                   one.seconds / (serial + (one.seconds - serial) / 64 + barriers * BARRIER_COST))


def _step_cost(machine: Machine, name: str, settings: dict[str, str], step_bytes: float,
               memory_bytes: float, scaling: bool) -> Figures:
    def timed(count: int) -> Timing:
        machine.run(name, BAND, settings, steps=100, threads=2)
        return machine.run(f"{name}, {count} threads", BAND, settings, steps=100, threads=count,
                           resume=True)

    one = timed(1)
    del machine.timings[name]
    yield Check(f"{name}: damage in the band", one.summary["max_damage"], at_least(0.5),
                "The band has developed")
    yield Check(f"{name}: triad bandwidth over cell-steps", machine.triad() / one.rate,
                at_most(step_bytes), TARGET, unit="bytes")
    yield Check(f"{name}: peak memory a cell", one.bytes_per_cell, at_most(memory_bytes), TARGET,
                unit="bytes")
    if scaling:
        yield from _scaling(name, one, timed(2))
        del machine.timings[name]


def quads(machine: Machine) -> Figures:
    yield from _step_cost(machine, "A million quads", {}, 350, 450, scaling=True)


def triangles(machine: Machine) -> Figures:
    yield from _step_cost(machine, "A million triangles",
                          {"mesh.cell": "tri", "mesh.size": "1.52 mm"}, 300, 450, scaling=False)


def hexahedra(machine: Machine) -> Figures:
    yield from _step_cost(machine, "A million hexahedra", HEXAHEDRA, 900, 900, scaling=True)


def set_up(machine: Machine) -> Figures:
    """Boxes of 0.1, 1 and 10 million quads, on one thread."""
    for millions, size in ((0.1, "0.369 mm"), (1, "0.1166 mm"), (10, "0.0369 mm")):
        name = f"{millions:g} million quads"
        timing = machine.run(name, BIAXIAL, {**FEW_FRAMES, "mesh.size": size}, steps=10)
        yield Check(f"{name}: set-up a million cells",
                    timing.summary["setup_seconds"] / timing.summary["cells"] * 1e6, at_most(3),
                    TARGET, unit="s")
        yield Reported(f"{name}: peak memory a cell", timing.bytes_per_cell, "bytes")


def _against_implicit(machine: Machine, size: float, tolerance: float, times: float) -> Figures:
    """Time to solution on one core each, output included."""
    name = f"Biaxial at {size:g} mm"
    ours = machine.run(name, BIAXIAL, {"mesh.size": f"{size} mm"}).summary["wall_seconds"]
    yield Reported(f"{name}: time", ours, "s")
    theirs = implicit_seconds(size, tolerance)
    if theirs is None:
        print("The implicit baseline is left out: it needs python3-dolfinx.")
        return
    yield Reported(f"{name}: the implicit solver's time", theirs, "s")
    yield Check(f"{name}: times faster than it", theirs / ours, at_least(times), TARGET)


def implicit(machine: Machine) -> Figures:
    yield from _against_implicit(machine, 1, 1e-5, times=10)


def implicit_fine(machine: Machine) -> Figures:
    yield from _against_implicit(machine, 0.5, 1e-4, times=5)


PARTS: dict[str, Callable[[Machine], Figures]] = {
    part.__name__.replace("_", "-"): part
    for part in (kernels, threads, quads, triangles, hexahedra, set_up, implicit, implicit_fine)}
