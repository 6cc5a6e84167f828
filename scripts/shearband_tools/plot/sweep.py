"""The one picture that compares the runs of a sweep."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from ..faults import Fault
from ..results import Run
from .curves import energy_figure, force_figure
from .rupture import ALONG, rupture_figures
from .style import add_legend, new_figure, unit_for


def sweep_figure(keys: str, runs: Mapping[str, Run]) -> Figure:
    """Rupture fronts, factors of safety, load curves or seismograms: the first that they have."""
    first = next(iter(runs.values()))
    title = f"{first.title}, by {keys}"
    if all(run.faults for run in runs.values()):
        return _front_figure(title, {label: next(iter(run.faults.values()))
                                     for label, run in runs.items()})
    if all("factor_of_safety" in run.summary for run in runs.values()):
        figure = new_figure(title)
        axes = figure.subplots()
        axes.plot(list(runs), [run.summary["factor_of_safety"] for run in runs.values()], "o")
        axes.set(xlabel=keys, ylabel="Factor of safety")
        axes.grid()
        return figure
    curves = {label: run.driven for label, run in runs.items() if run.driven and not run.is_dynamic}
    if curves:
        return force_figure(title, curves, first.history.dimension)
    return dict(rupture_figures(title, runs)).get("seismograms") or energy_figure(title, runs)


def _front_figure(title: str, faults: Mapping[str, Fault]) -> Figure:
    """On a surface, along its middle."""
    figure = new_figure(title, 11, 4.4)
    front, slip = figure.subplots(1, 2)
    length = unit_for("m", *(fault.along for fault in faults.values()))
    offset = unit_for("m", *(fault["slip"][-1] for fault in faults.values()))
    for fault in faults.values():
        row = np.isclose(fault.down, fault.down[fault.station(0, fault.down.max() / 2)])
        front.plot(fault.along[row] / length.size, fault.rupture_time[row])
        slip.plot(fault.along[row] / length.size, fault["slip"][-1, row] / offset.size)
    for axes, label in ((front, "Rupture time (s)"), (slip, offset.label("Final slip"))):
        axes.set(xlabel=length.label(ALONG), ylabel=label)
        axes.grid()
    add_legend(front, list(zip(front.lines, faults)), loc="best")
    return figure
