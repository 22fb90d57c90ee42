"""A description of all the Python code that goes into a kernel, to tell when it has changed."""

from collections.abc import Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_PACKAGE = __name__.partition(".")[0]


@cache
def fingerprint(kernel: FunctionType) -> str:
    """Describe the kernel's bytecode, and every function, class and constant that it names."""
    return "\n".join(_describe(kernel, (), set()))


def _describe(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    """`names` are those in the code that uses the value, and so the attributes that it may read."""
    if isinstance(value, FunctionType):
        yield f"{value.__module__}.{value.__qualname__}"
        if value not in seen and (not seen or _is_own(value.__module__)):
            seen.add(value)
            names = _names_in(value.__code__)
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            yield from _describe((value.__code__, value.__defaults__, *cells), names, seen)
            yield from _members(value.__globals__, names, seen)
    elif isinstance(value, CodeType):
        yield value.co_code.hex()
        yield repr((value.co_names, value.co_varnames, value.co_argcount))
        yield from _describe(value.co_consts, names, seen)
    elif isinstance(value, ModuleType | type):
        yield f"{value.__name__} {getattr(value, '_fields', '')}"
        if _is_own(getattr(value, "__module__", value.__name__)) and (value, names) not in seen:
            seen.add((value, names))
            yield from _members(vars(value), (*names, "_field_defaults"), seen)
    elif isinstance(value, tuple):
        yield f"{type(value).__name__} of {len(value)}"
        for item in value:
            yield from _describe(item, names, seen)
    elif isinstance(value, np.ndarray):
        yield repr((value.dtype, value.tolist()))
    elif isinstance(value, frozenset):
        yield repr(sorted(value))
    else:
        # An address differs from process to process.
        yield repr(value).partition(" at 0x")[0]


def _members(namespace: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    for name in names:
        if name in namespace:
            yield name
            yield from _describe(namespace[name], names, seen)


def _names_in(code: CodeType) -> tuple[str, ...]:
    inner = (each for each in code.co_consts if isinstance(each, CodeType))
    return (*code.co_names, *(name for each in inner for name in _names_in(each)))


def _is_own(module: str) -> bool:
    return module.partition(".")[0] == _PACKAGE
