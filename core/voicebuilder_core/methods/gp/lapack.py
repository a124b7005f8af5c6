"""Two LAPACK routines that numpy lacks, called so that other threads can run meanwhile.

scipy's own wrappers hold the GIL. A call through ctypes to the same library does not.
"""

import ctypes
import functools
from collections.abc import Callable

import numpy as np
from numba.extending import get_cython_function_address

from voicebuilder_core.arrays import Array

_PREFIXES = {np.dtype(np.float32): "s", np.dtype(np.float64): "d"}


def inverse_from_cholesky(factor: Array) -> Array:
    """(L Lᵀ)⁻¹, from the lower triangular factor L."""
    half = np.array(factor, order="F")
    _call("potri", b"L", len(half), half, len(half))
    return np.tril(half) + np.tril(half, -1).T


def solve_lower(factor: Array, sides: Array, *, transposed: bool = False) -> Array:
    """L⁻¹ B or L⁻ᵀ B, in L's precision. sides: (rows, columns)."""
    if factor.shape != (len(sides),) * 2:
        raise ValueError(f"a factor of shape {factor.shape} cannot solve for {len(sides)} rows")
    # LAPACK counts by columns, and so sees Lᵀ.
    upper = np.ascontiguousarray(factor)
    solved = np.array(sides, factor.dtype, order="F")
    rows, columns = solved.shape
    way = b"N" if transposed else b"T"
    _call("trtrs", b"U", way, b"N", rows, columns, upper, rows, solved, rows)
    return solved


def _call(name: str, *arguments: bytes | int | Array) -> None:
    """Fortran takes everything by reference, and its status last."""

    def reference(value: bytes | int | Array) -> object:
        if isinstance(value, np.ndarray):
            return value.ctypes.data
        return ctypes.byref(ctypes.c_int(value)) if isinstance(value, int) else value

    dtype = next(value.dtype for value in arguments if isinstance(value, np.ndarray))
    status = ctypes.c_int()
    routine = _routine(_PREFIXES[dtype] + name, len(arguments) + 1)
    routine(*map(reference, arguments), ctypes.byref(status))
    if status.value:
        raise np.linalg.LinAlgError(f"{name} failed with status {status.value}")


@functools.cache
def _routine(name: str, arguments: int) -> Callable[..., None]:
    address = get_cython_function_address("scipy.linalg.cython_lapack", name)
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)
