"""The checks on the biaxial test's fields must each fail on the flaw that they look for."""

import numpy as np
import pytest
from made_up_runs import STRESS, band, write_run

from shearband_tools.results import Run
from validation.framework.findings import Outcome
from validation.measures import circulation
from validation.studies import biaxial


def both_bands(points):
    return np.maximum(band(points), 0.1 * band(points, -1))


def checkered(centres):
    """A tenth of the confinement, on a grid of 2 by 2.125 mm."""
    parity = (centres // [2e-3, 2.125e-3]).sum(axis=1) % 2
    return STRESS | {"zz": -200e3 + 60e3 * (2 * parity - 1)}


def missed(fields):
    checks = [*biaxial._band_checks("", fields), *biaxial._artefact_checks("", fields)]
    return [check.name[2:] for check in checks if check.outcome is Outcome.FAILED]


def test_closed_forms():
    assert [(round(specimen.peak, 2), round(specimen.residual, 2))
            for specimen in biaxial.SPECIMENS] == [
        (15.13, 6.79), (21.93, 13.59), (35.51, 27.17), (17.30, 8.16), (25.46, 16.32),
        (41.77, 32.63), (15.13, 4.00), (21.93, 8.00), (35.51, 16.00)]


@pytest.mark.parametrize("flaw, misses", [
    ({}, []),
    ({"stress": lambda centres: STRESS | {"zz": -3e6 * centres[:, 1]}}, []),
    ({"stress": checkered}, ["checkerboard in the band's pressure"]),
    ({"damage": band}, ["damage left by the conjugate band"]),
    ({"damage": lambda points: both_bands(points) * (points[:, 0] < 0.07)},
     ["damage where the band meets both sides"]),
    ({"damage": lambda points: both_bands(points) + 0.01 * (points[:, 1] == 0)},
     ["damage at the pin and the platens"]),
])
def test_each_flaw_is_caught_alone(tmp_path, flaw, misses):
    folder = write_run(tmp_path / "run", count=40, **{"damage": both_bands, **flaw})
    assert missed(Run(folder).fields) == misses


def test_two_bands_that_both_slip_have_no_winner(tmp_path):
    fields = Run(write_run(tmp_path / "run", count=40, damage=both_bands)).fields
    one_band = fields.vector("displacement")
    mirrored = one_band.reshape(41, 81, 2)[::-1].reshape(-1, 2) * [-1, 1]
    fields.vector = lambda name: one_band + mirrored
    assert missed(fields) == ["the winning band's share of the slip"]


def test_circulation_is_twice_the_area_times_the_rotation(tmp_path):
    fields = Run(write_run(tmp_path / "run", "mixed")).fields
    fields.vector = lambda name: fields.points @ [[0.3, 0.01], [-0.01, -0.2]]
    assert circulation(fields).sum() == pytest.approx(2 * 0.08 * 0.17 * 0.01)
