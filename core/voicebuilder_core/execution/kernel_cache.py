"""numba's cache on disk, keyed by all that goes into a kernel's machine code.

numba dates a kernel by its own file alone, yet it compiles in the kernels that it calls, the
constants that it reads and the layout of the named tuples that it is given, wherever they are
defined. Here all of these are in the key. They are taken from memory, so a bundle needs no sources,
and a file that changes while the program runs cannot lend its date to the old code.
"""

import contextlib
import functools
import hashlib
import inspect
import pickle
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core import sigutils
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.dispatcher import Dispatcher
from numba.core.types.containers import BaseNamedTuple, BaseTuple

_DIGEST_BYTES = 8
_PYTHON = f"py{sys.version_info.major}{sys.version_info.minor}{getattr(sys, 'abiflags', '')}"
# What a kernel takes from these is fixed by their versions.
_LIBRARIES = {"numba", "numpy", *sys.stdlib_module_names} - {"__main__"}


class KernelCache(FunctionCache):
    """Raises RuntimeError if numba finds no folder that can be written to."""

    def __init__(self, kernel: Dispatcher) -> None:
        super().__init__(kernel.py_func)
        self._kernel = kernel
        self._module = Path(inspect.getfile(kernel.py_func)).stem
        del self._cache_file  # numba's own; ours must wait until the kernel's module is whole

    @functools.cached_property
    def _stem(self) -> str:
        """The digest is in the files' names, and not only in their index, because numba writes
        the index first: a program stopped just then would leave it pointing at the old code.
        """
        return f"{self._module}.{self._kernel.py_func.__name__}-{digest(self._kernel)}.{_PYTHON}"

    @functools.cached_property
    def _cache_file(self) -> IndexDataCacheFile:
        return IndexDataCacheFile(self.cache_path, self._stem, source_stamp=None)

    def _index_key(self, signature: Any, codegen: Any) -> object:
        """As text, since an index that held the types could not be read once a class had moved."""
        arguments, _ = sigutils.normalize_signature(signature)
        return repr([str(signature), *_tuple_layouts(arguments)]), codegen.magic_tuple()

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError):  # a full disk costs only the next start's time
            self._remove_stale_files()
            super().save_overload(signature, compiled)

    def _remove_stale_files(self) -> None:
        """Those of this kernel's earlier forms, and of kernels that its module no longer has."""
        for path in Path(self.cache_path).glob(f"{self._module}.*-*.{_PYTHON}.*nb[ic]"):
            name = path.name.removeprefix(f"{self._module}.").partition("-")[0]
            if name == self._kernel.py_func.__name__:
                is_stale = not path.name.startswith(self._stem)
            else:
                is_stale = name not in self._kernel.py_func.__globals__
            if is_stale:
                with contextlib.suppress(OSError):  # another program may have it open
                    path.unlink()


def digest(kernel: Dispatcher) -> str:
    """Changes when anything does that the kernel is compiled from."""
    parts = [numba.__version__, np.__version__, *_parts(kernel, (), set())]
    return hashlib.blake2b(repr(parts).encode(), digest_size=_DIGEST_BYTES).hexdigest()


def _parts(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[object]:
    """`value` as plain data that is the same in every run.

    names: those that the function at hand uses, which are all that it can take from a module.
    seen: the functions and modules on the way here, since they may refer to each other.
    """
    if value is None or isinstance(value, bool | int | float | complex | str | bytes):
        yield value
    elif isinstance(value, Dispatcher):
        yield from _parts((value.targetoptions, value.py_func), names, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, hashlib.blake2b(value.tobytes()).digest()
    elif isinstance(value, tuple | list):
        yield len(value), getattr(value, "_fields", None)
        for item in value:
            yield from _parts(item, names, seen)
    elif isinstance(value, set | frozenset):
        yield sorted(map(repr, value))
    elif isinstance(value, dict):
        yield from _parts(sorted(value.items()), names, seen)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames, value.co_exceptiontable
        yield from _parts(value.co_consts, names, seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if not _is_library(value.__name__) and (value, names) not in seen:
            yield from _parts(_used(vars(value), names), names, seen | {(value, names)})
    elif isinstance(value, type):
        yield from _class_parts(value)
    elif isinstance(value, FunctionType) and not _is_library(value.__module__):
        yield value.__module__, value.__qualname__
        if value not in seen:
            yield from _function_parts(value, seen | {value})
    else:
        yield pickle.dumps(value)


def _function_parts(function: FunctionType, seen: set[object]) -> Iterator[object]:
    names = tuple(_names(function.__code__))
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    used = _used(function.__globals__, names)
    yield from _parts((function.__code__, function.__defaults__, enclosed, used), names, seen)


def _class_parts(kind: type) -> Iterator[object]:
    yield kind.__module__, kind.__qualname__
    if hasattr(kind, "_fields"):
        yield kind._fields, getattr(kind, "_field_defaults", None)
    for name, member in getattr(kind, "__members__", {}).items():  # an enumeration's
        yield name, member.value


def _tuple_layouts(arguments: Iterable[Any]) -> Iterator[object]:
    """Machine code reads a named tuple by position, and numba's types ignore the fields' names."""
    for argument in arguments:
        if isinstance(argument, BaseNamedTuple):
            yield from _class_parts(argument.instance_class)
        if isinstance(argument, BaseTuple):
            yield from _tuple_layouts(argument)


def _names(code: CodeType) -> Iterator[str]:
    """Of globals and attributes, in inner functions and comprehensions too."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _used(namespace: dict[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    return {name: namespace[name] for name in names if name in namespace}


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
