"""What the pictures need from a run's case.cfg, which the program writes in one layout."""

import re

import numpy as np

from .base import AXES, Reals

# A value keeps the text that it was typed in: a number, or one with its unit in quotes.
QUANTITY = re.compile(r'([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) *([^",\]]*)')
METRES = {"": 1.0, "m": 1.0, "mm": 1e-3, "cm": 1e-2, "km": 1e3, "in": 0.0254, "ft": 0.3048}


def entry_values(text: str, group: str, key: str) -> list[str]:
    """A key of each entry of a list, such as each material's name."""
    entries = "".join(re.findall(rf"^{group} = \((.*?)^\);", text, re.MULTILINE | re.DOTALL))
    found = [re.search(rf'^ {{4}}{key} = "?(.*?)"?;$', entry, re.MULTILINE)
             for entry in entries.split("\n  {")[1:]]
    return [match[1] if match else "" for match in found]


def gravity_axis(text: str) -> str | None:
    found = re.search(r"^gravity = \[(.*)\];", text, re.MULTILINE)
    sizes = [abs(float(number)) for number, _ in QUANTITY.findall(found[1] if found else "")]
    return AXES[int(np.argmax(sizes))] if any(sizes) else None


def water_tables(text: str, *, staged: bool) -> list[Reals | None]:
    """The table, in metres, of the initial `water` or of each stage's. None stands for a pressure,
    and for a table in a unit that METRES lacks: no line is better than a wrong one."""
    waters = re.findall(r"^( *)water = {\n(.*?)^\1};", text, re.MULTILINE | re.DOTALL)
    return [_table(water) for indent, water in waters if bool(indent) == staged]


def _table(water: str) -> Reals | None:
    found = re.search(r"table = \((.*?)\);", water, re.DOTALL)
    lengths = [float(number) * METRES.get(unit.strip(), np.nan)
               for number, unit in QUANTITY.findall(found[1] if found else "")]
    return np.reshape(lengths, (-1, 2)) if lengths and np.isfinite(lengths).all() else None
