"""What a study finds: checks, figures that are only reported, and pictures."""

import enum
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter
from numpy.typing import ArrayLike

from shearband_tools.plot.fields import Options, Scene, failure_field
from shearband_tools.plot.style import add_legend, new_figure
from shearband_tools.results import Run


class Outcome(enum.Enum):
    PASSED = "passed"
    FAILED = "failed"
    KNOWN_MISS = "known miss"


@dataclass(frozen=True)
class Target:
    """The values that pass. Make one with `near`, `within`, `at_most`, `at_least` or `between`."""

    low: float
    high: float
    text: str
    reference: float | None = None

    def holds(self, value: float) -> bool:
        return math.isfinite(value) and self.low <= value <= self.high


def near(reference: float, *, percent: float) -> Target:
    margin = abs(reference) * percent / 100
    return Target(reference - margin, reference + margin, f"{reference:.5g} ± {percent:g}%",
                  reference)


def within(reference: float, margin: float) -> Target:
    return Target(reference - margin, reference + margin, f"{reference:.5g} ± {margin:g}",
                  reference)


def at_most(bound: float) -> Target:
    return Target(-math.inf, bound, f"≤ {bound:.5g}")


def at_least(bound: float) -> Target:
    return Target(bound, math.inf, f"≥ {bound:.5g}")


def between(low: float, high: float) -> Target:
    return Target(low, high, f"{low:.5g} to {high:.5g}")


@dataclass(frozen=True)
class KnownMiss:
    """Why a check misses its target. Outside `no_worse_than` it fails all the same."""

    cause: str
    no_worse_than: Target


@dataclass(frozen=True)
class Check:
    """`value`, the target and `paper` are all in `unit`. `source` says where the target is from."""

    name: str
    value: float
    target: Target
    source: str
    unit: str = ""
    paper: float | None = None
    known_miss: KnownMiss | None = None

    @property
    def outcome(self) -> Outcome:
        if self.target.holds(self.value):
            return Outcome.PASSED
        if self.known_miss and self.known_miss.no_worse_than.holds(self.value):
            return Outcome.KNOWN_MISS
        return Outcome.FAILED

    @property
    def error_percent(self) -> float | None:
        reference = self.target.reference
        return 100 * (self.value - reference) / abs(reference) if reference else None

    @property
    def note(self) -> str:
        if not self.known_miss:
            return ""
        cause, bound = self.known_miss.cause, self.known_miss.no_worse_than.text
        return {
            Outcome.PASSED: "Declared a known miss, but meets its target.",
            Outcome.KNOWN_MISS: f"Known miss, held to {bound}: {cause}",
            Outcome.FAILED: f"Worse than the known miss, which is held to {bound}: {cause}",
        }[self.outcome]

    def __str__(self) -> str:
        value = f"{self.value:.5g} {self.unit}".strip()
        return f"{self.name}: {value}, target {self.target.text}. {self.note}".strip()


@dataclass(frozen=True)
class Reported:
    """A figure that is shown and not judged, as long as it is a number."""

    name: str
    value: float
    unit: str = ""
    note: str = ""
    paper: float | None = None


@dataclass(frozen=True)
class Line:
    """Lines of one `group` share a colour. A reference is dashed, and black if in no group."""

    label: str
    x: ArrayLike
    y: ArrayLike
    reference: bool = False
    points: bool = False
    group: str | None = None


@dataclass(frozen=True)
class Curves:
    """Lines over their references. A line with an empty label stays out of the legend."""

    caption: str
    x_label: str
    y_label: str
    lines: Sequence[Line]
    logarithmic: bool = False

    def draw(self) -> Figure:
        figure = new_figure("")
        axes = figure.subplots()
        colours: dict[str, str] = {}
        entries = []
        for line in self.lines:
            colour = "black" if line.reference and line.group is None else colours.setdefault(
                line.group or line.label, f"C{len(colours)}")
            style = "o" if line.points else "--" if line.reference else "-"
            handle, = axes.plot(line.x, line.y, style, color=colour, markersize=4,
                                linewidth=1.0 if line.reference else 1.7)
            if line.label:
                entries.append((handle, line.label))
        scale = "log" if self.logarithmic else "linear"
        axes.set(xlabel=self.x_label, ylabel=self.y_label, xscale=scale, yscale=scale)
        if self.logarithmic:
            # The default labels are math text, which the style shows as typed.
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter(LogFormatter())
        axes.grid()
        if entries:
            add_legend(axes, entries, loc="best")
        return figure


@dataclass(frozen=True)
class Picture:
    """A field of runs side by side, by their labels. The default is the one that shows failure."""

    caption: str
    runs: Mapping[str, Run]
    field: str | None = None
    frame: int = -1
    options: Options = Options()

    def draw(self) -> Figure:
        scene = Scene("", self.runs, self.options)
        return scene.figure(self.field or failure_field(self.runs), self.frame)


@dataclass(frozen=True)
class Drawing:
    """Any other matplotlib figure."""

    caption: str
    figure: Figure

    def draw(self) -> Figure:
        return self.figure


Findings = Iterable[Check | Reported | Curves | Picture | Drawing]
