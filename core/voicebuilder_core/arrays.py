"""Names for the shapes of arrays. Time is always the first axis."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Samples: TypeAlias = NDArray[Any]  # (samples,), full scale is 1
Frames: TypeAlias = NDArray[Any]  # (frames, dimensions)
Vector: TypeAlias = NDArray[Any]  # one axis of floats
Indices: TypeAlias = NDArray[Any]  # integers
Mask: TypeAlias = NDArray[Any]  # booleans
