"""The array types used throughout the engine."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# A float, an array or a Jet: formulas are written once for all three.
Value: TypeAlias = Any
