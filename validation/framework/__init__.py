"""What a study is written with."""

from .findings import (Check, Curves, Drawing, Findings, KnownMiss, Line, Picture, Reported,
                       at_least, at_most, between, near, within)
from .study import Case, Runs, Tier, study

__all__ = ["Case", "Check", "Curves", "Drawing", "Findings", "KnownMiss", "Line", "Picture",
           "Reported", "Runs", "Tier", "at_least", "at_most", "between", "near", "study", "within"]
