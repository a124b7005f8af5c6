"""How hot loops are compiled: cached on disk, and free of the GIL so that threads scale."""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import is_jitted

from voicebuilder_core.execution import compiling
from voicebuilder_core.execution.kernel_cache import KernelCache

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
    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if is_jitted(compiled):  # NUMBA_DISABLE_JIT leaves the function as it is
        with contextlib.suppress(RuntimeError):  # neither place can be written to
            compiled._cache = KernelCache(compiled)  # where `cache=True` puts numba's own
    return cast(_Function, compiled)


class _Herald(event.Listener):
    def on_start(self, _: event.Event) -> None:
        compiling.begun()

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compile", _Herald())
