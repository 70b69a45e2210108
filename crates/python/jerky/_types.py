"""The types that several modules name."""

from os import PathLike
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Table: TypeAlias = dict[str, Array]
Arrays: TypeAlias = dict[str, NDArray[Any]]
AnyPath: TypeAlias = str | PathLike[str]
