"""The layers and the water table of a section through the ground, drawn over a field."""

from typing import Any

import numpy as np

from .. import geometry
from ..base import Reals
from ..results import Run
from .style import FAINT, PALETTE, Unit
from .views import draw_edges


def draw_ground(axes: Any, run: Run, frame: int, points: Reals, length: Unit) -> list[Any]:
    """Nothing but for a 2D run under gravity. `points` are as drawn, in the unit `length`."""
    if run.fields.dimension == 3 or run.up != "y":
        return []
    quads = geometry.plane_sheet(run.fields.blocks).nodes
    material = run.fields.field("material", 0)
    artists = [draw_edges(axes, points, geometry.outline(quads[material == number]), color=FAINT,
                          linewidth=0.5) for number in np.unique(material)]
    table = run.water_table(frame)
    if table is not None:
        left, right = run.fields.points[:, 0].min(), run.fields.points[:, 0].max()
        x = np.unique([left, right, *table[:, 0].clip(left, right)])
        level = np.interp(x, *table.T)
        artists += axes.plot(x / length.size, level / length.size, "--", color=PALETTE[0],
                             linewidth=1.2)
    return artists
