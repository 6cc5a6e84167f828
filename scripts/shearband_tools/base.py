"""The array types and the error that every module shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.floating[Any]]
Indices = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]

AXES = "xyz"


class InputError(Exception):
    """Something that the user can put right. The message says what and how."""
