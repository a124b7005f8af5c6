"""Telling the user of the wait for the compiler. Unlike `jit`, this is quick to import."""

import contextlib
from collections.abc import Callable

_MESSAGE = "Compiling fast code for this computer. Each part needs this only once."

_waiting: list[Callable[[str], object]] = []


def announce_compiling(tell: Callable[[str], object]) -> None:
    """`tell` is called once, from any thread, if a loop is not found in the cache."""
    _waiting[:] = [tell]


def begun() -> None:
    with contextlib.suppress(IndexError):
        _waiting.pop()(_MESSAGE)
