"""How kernels are compiled and cached."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so reference counts (`_nrt`) would only slow their inner loops.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile on the first call from Python, and cache on disk where that is possible."""
    try:
        compiled: Any = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # numba found no folder that it may write to
        return cast(Function, numba.njit(**_OPTIONS)(function))
    if cache := getattr(compiled, "_cache", None):
        # The disk can also fill up or turn read-only after that check.
        cache.save_overload = _ignoring_disk_errors(cache.save_overload)
        cache.load_overload = _ignoring_disk_errors(cache.load_overload)
    return cast(Function, compiled)


def inline(function: Function) -> Function:
    """A part of a kernel. Inlining spares it the copying of its tuples of arrays."""
    options = {**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def _select(_context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    """`if_true if condition else if_false`, for a condition that no processor could predict.

    LLVM turns any plain spelling of this back into a branch, unless it is told not to.
    """
    if if_true != if_false:
        return None

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        choice = builder.select(*arguments)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))
        return choice

    return if_true(numba.boolean, if_true, if_false), emit


select: Callable[[Any, Any, Any], Any] = intrinsic(_select)


def _ignoring_disk_errors(method: Callable[..., Any]) -> Callable[..., Any]:
    def guarded(*arguments: Any) -> Any:
        with suppress(OSError):
            return method(*arguments)
        return None

    return guarded
