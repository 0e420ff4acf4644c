"""Memory-mapping a file without keeping it open.

Before Python 3.13, each `mmap.mmap` holds a file descriptor, and a process may have as few as 256.
Mapping a store's files only on demand would not do, since a later save deletes them.
"""

import ctypes
import mmap
import os
import sys
import weakref
from ctypes import c_int, c_long, c_size_t, c_void_p
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

if sys.platform != "win32":
    _LIBC = ctypes.CDLL(None, use_errno=True)
    _LIBC.mmap.argtypes = (c_void_p, c_size_t, c_int, c_int, c_int, c_long)
    _LIBC.mmap.restype = c_void_p
    _LIBC.munmap.argtypes = (c_void_p, c_size_t)


def map_file(file: Path, size: int) -> NDArray[np.uint8]:
    """The file's bytes, read-only. They stay mapped until the last view of them is freed."""
    if sys.platform != "win32":
        with file.open("rb", buffering=0) as stream:
            address = _LIBC.mmap(None, size, mmap.PROT_READ, mmap.MAP_SHARED, stream.fileno(), 0)
            if address == c_void_p(-1).value:
                raise OSError(code := ctypes.get_errno(), os.strerror(code), str(file))
        memory = (ctypes.c_ubyte * size).from_address(address)
        # Not at exit, when other threads and exit handlers may still read it.
        weakref.finalize(memory, _LIBC.munmap, address, size).atexit = False
        return np.frombuffer(memoryview(memory).toreadonly(), np.uint8)
    return np.memmap(file, np.uint8, "r").view(np.ndarray)  # Windows allows millions of handles
