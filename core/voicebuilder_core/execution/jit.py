"""How hot loops are compiled: cached on disk, and free of the GIL so that threads scale."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from voicebuilder_core.execution import compiling

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Everything in fast-math but the assumption that infinities and NaN never occur.
_VECTOR_MATH = {"reassoc", "contract", "arcp", "nsz", "afn"}


def kernel(function: _Function) -> _Function:
    """Compile with IEEE arithmetic in the order written."""
    return _compiled(function)


def vector_kernel(function: _Function) -> _Function:
    """Compile with sums free to be reordered, which lets reductions use SIMD."""
    return _compiled(function, fastmath=_VECTOR_MATH)


def _compiled(function: _Function, **options: Any) -> _Function:
    """numba keeps the code beside the source or, in a read-only install, in the user's cache."""
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither place can be written to
        return cast(_Function, numba.njit(**options)(function))


class _Herald(event.Listener):
    def on_start(self, _: event.Event) -> None:
        compiling.begun()

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compile", _Herald())
