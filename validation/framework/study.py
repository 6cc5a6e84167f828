"""Declaring studies, and finding them."""

import enum
import importlib
import inspect
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType

from shearband_tools.base import InputError
from shearband_tools.results import Run

from .. import ROOT
from .findings import Findings

Runs = Mapping[str, Run]


class Tier(enum.IntEnum):
    """Each tier includes those before it."""

    QUICK = 1
    NIGHTLY = 2
    FULL = 3


@dataclass(frozen=True)
class Case:
    """A run that a study asks for. It fails the study unless it ends in one of `statuses`."""

    config: str  # Relative to configs/, or absolute.
    overrides: Mapping[str, str | float] = field(default_factory=dict)
    statuses: tuple[str, ...] = ("completed",)
    large: bool = False  # Runs alone, on every core.

    @property
    def path(self) -> Path:
        return (ROOT / "configs" / self.config).resolve()


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    description: str
    tier: Tier
    cases: Mapping[str, Case]
    examine: Callable[[Runs], Findings]


def study(title: str, tier: Tier,
          cases: Mapping[str, Case]) -> Callable[[Callable[[Runs], Findings]], Study]:
    """Make a study of a function, which is given the finished runs under the labels of `cases`."""
    def declare(examine: Callable[[Runs], Findings]) -> Study:
        return Study(examine.__name__.replace("_", "-"), title, inspect.getdoc(examine) or "",
                     tier, cases, examine)
    return declare


def find_studies(package: ModuleType) -> list[Study]:
    found: dict[str, Study] = {}
    for module in pkgutil.iter_modules(package.__path__, package.__name__ + "."):
        for item in vars(importlib.import_module(module.name)).values():
            if isinstance(item, Study) and found.setdefault(item.name, item) is not item:
                raise InputError(f"{module.name}: another study is named '{item.name}' too")
    return list(found.values())


def select(studies: Sequence[Study], names: Sequence[str], tier: Tier) -> list[Study]:
    """The named studies whatever their tier, or else all of a tier."""
    known = {item.name: item for item in studies}
    wanted = dict.fromkeys(name.lower().replace("_", "-") for name in names)
    for name in wanted:
        if name not in known:
            raise InputError(f"there is no study '{name}'. The studies are: {', '.join(known)}")
    return [known[name] for name in wanted] or [item for item in studies if item.tier <= tier]
