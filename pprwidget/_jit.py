"""How kernels are compiled and cached."""

import gc
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, event
from numba.extending import intrinsic
from numpy.typing import NDArray

from pprwidget._cache import KernelCache, fill_in_background

Function = TypeVar("Function", bound=Callable[..., Any])

# In a kernel np.uint64 is a cast between machine integers, so tell mypy that it returns an int.
uint64 = cast(Callable[[Any], int], np.uint64)

# Kernels allocate nothing, so reference counts (`_nrt`) would only slow their inner loops.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile on the first call from Python, and cache on disk where that is possible."""
    compiled: Any = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError, OSError):  # no folder to write to, or no source to read
        compiled._cache = KernelCache(function)  # noqa: SLF001
    with suppress(AttributeError):  # numba is turned off
        compiled.compile = _compiling()(compiled.compile)
    return cast(Function, compiled)


@contextmanager
def _compiling() -> Iterator[None]:
    """Compiling makes many objects, and looking for garbage among them is a seventh of its time."""
    fill_in_background()
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def inline(function: Function) -> Function:
    """Compile a helper into the kernels that call it, so that its arguments are not copied."""
    options = {**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


@contextmanager
def on_compiling(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` once if this thread has to compile, rather than load from the cache."""
    waiting = {threading.get_ident()}

    class Listener(event.Listener):
        def on_start(self, _event: Any) -> None:
            if threading.get_ident() in waiting:
                waiting.clear()
                announce()

        def on_end(self, _event: Any) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """A read-only view. numba compiles a kernel again for each mix of writable and read-only."""
    view = array.view(np.ndarray)
    view.flags.writeable = False
    return view


def _trailing_zeros(_context: Any, bits: Any) -> Any:
    """The number of zero bits below the lowest set bit. `bits` must not be zero."""

    def emit(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return bits(bits), emit


def _reinterpreting(source: Any, target: Any) -> Any:
    """A cast that keeps the bits. NumPy's `view` does the same, but is slow to compile."""

    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(target))

    return intrinsic(lambda _context, _value: (target(source), emit))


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


def _prefetch(_context: Any, array: Any, index: Any) -> Any:
    """Start loading `array[index]` into the cache. Any index is safe: nothing is read."""

    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], index, numba.intp)
        address = builder.bitcast(builder.gep(data, [offset]), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        function = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
        read, keep_close, is_data = map(cgutils.int32_t, (0, 3, 1))
        builder.call(function, [address, read, keep_close, is_data])
        return context.get_dummy_value()

    return numba.void(array, index), emit


float_bits: Callable[[float], int] = _reinterpreting(numba.float64, numba.int64)
float_from_bits: Callable[[int], float] = _reinterpreting(numba.int64, numba.float64)
prefetch: Callable[[Any, Any], None] = intrinsic(_prefetch)
select: Callable[[Any, Any, Any], Any] = intrinsic(_select)
trailing_zeros: Callable[[int], int] = intrinsic(_trailing_zeros)
