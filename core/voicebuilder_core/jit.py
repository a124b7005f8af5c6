"""How hot loops are compiled: cached on disk, and free of the GIL so that threads scale."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Everything in fast-math but the assumption that infinities and NaN never occur.
_VECTOR_MATH = {"reassoc", "contract", "arcp", "nsz", "afn"}


def kernel(function: _Function) -> _Function:
    """Compile with IEEE arithmetic in the order written."""
    return cast(_Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def vector_kernel(function: _Function) -> _Function:
    """Compile with sums free to be reordered, which lets reductions use SIMD."""
    compiler = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath=_VECTOR_MATH)
    return cast(_Function, compiler(function))
