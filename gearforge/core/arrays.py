"""The array types of the numerical layers."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Values = float | Array
"""One number, or an array of them."""
