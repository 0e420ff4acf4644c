"""Matrix Market, SciPy's .npz and MATLAB's .mat, by SciPy's readers."""

import io
import struct
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import scipy

from pprwidget.inputs.arrays import from_matrix, from_two_mode
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph, check_node_count
from pprwidget.inputs.source import Source, check_expansion, choose_part
from pprwidget.inputs.text import Text

_COMPRESSED = 15  # the type of a MAT-file element


def _to_raw(matrix: Any, source: str, options: Options) -> RawGraph:
    if scipy.sparse.issparse(matrix):
        check_node_count(max(matrix.shape), matrix.nnz)
    is_two_mode = options.two_mode and matrix.ndim == 2
    raw = (from_two_mode if is_two_mode else from_matrix)(matrix, options.weight)
    raw.source = source
    raw.notes.append("nodes count from 0")
    return raw


def read_matrix_market(text: Text, options: Options) -> RawGraph:
    from scipy.io import mminfo, mmread

    content = text.read().lstrip().encode() + b"\n"
    try:
        rows, columns, entries, _, field, _ = mminfo(io.BytesIO(content))
        if entries > len(content):
            raise ValueError(f"Its header claims {entries:,} entries, in {len(content):,} bytes.")
        check_node_count(max(rows, columns), entries)
        matrix = mmread(io.BytesIO(content))
    except ValueError as error:
        raise ValueError(
            f"{str(error).rstrip('.')}. Below its comments, a Matrix Market file needs a size line "
            "with the numbers of rows, columns and entries, and then that many entries. If it has "
            "no size line, pass format='edgelist'."
        ) from None
    if field == "pattern":
        options = replace(options, weight=None)
    return _to_raw(matrix, "a Matrix Market matrix", options)


def read_npz(source: Source, options: Options) -> RawGraph:
    content = source.checked_zip()
    with np.load(content, allow_pickle=False) as arrays:
        if "format" not in arrays:
            matrix = arrays[choose_part(list(arrays), source.take_part(), "array")]
            return _to_raw(matrix, "a NumPy matrix", options)
    source.refuse_part()
    content.seek(0)
    return _to_raw(scipy.sparse.load_npz(content), "a SciPy matrix", options)


def read_matlab(source: Source, options: Options) -> RawGraph:
    from scipy.io import loadmat

    content = source.read()
    if content.startswith(b"MATLAB 7.3"):
        raise ValueError("It is in MATLAB's HDF5 format. Save it again with the -v7 flag.")
    _check_elements(content, source)
    variables = dict(_flattened(loadmat(io.BytesIO(content))))
    tables = [k for k, v in variables.items() if v.ndim == 2 and min(v.shape) > 1]
    fitting = [k for k in tables if options.two_mode or len(set(variables[k].shape)) == 1] or tables
    likely = [name for name in fitting if scipy.sparse.issparse(variables[name])] or fitting
    part = source.take_part()
    name = choose_part(tables if part else likely, part, "matrix")
    raw = _to_raw(variables[name], f"the MATLAB matrix {name}", options)
    if options.two_mode:
        return raw
    size, columns = len(raw.labels), {}
    for key, value in variables.items():
        if isinstance(value, np.ndarray) and value.shape in ((size, 1), (1, size), (size,)):
            if value.dtype.kind in "biufU":
                flat = value.ravel()
                columns[key] = np.char.strip(flat) if value.dtype.kind == "U" else flat
            elif all(getattr(cell, "size", 0) == 1 for cell in value.ravel()):
                columns[key] = np.array([cell.item() for cell in value.ravel()], object)
    raw.attributes = pd.DataFrame(columns, pd.RangeIndex(size))
    return raw


def _flattened(variables: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """All variables, including the fields of structs: SuiteSparse's matrix is in Problem.A."""
    for name, value in variables.items():
        if name.startswith("__") or not hasattr(value, "ndim"):
            continue
        if value.dtype.names and value.size == 1:
            inner = {field: value[field].item() for field in value.dtype.names}
            yield from _flattened(inner, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _check_elements(content: bytes, source: Source) -> None:
    """Check how far a MAT-file's compressed elements expand, since SciPy sets no limit."""
    order, at, expanded = "<" if content[126:128] == b"IM" else ">", 128, 0
    while content.startswith(b"MATLAB") and at + 8 <= len(content):
        kind, length = struct.unpack_from(f"{order}II", content, at)
        if (at := at + 8 + length) > len(content):
            raise ValueError("It is cut short.")
        inflater, rest = zlib.decompressobj(), memoryview(content)[at - length : at]
        for start in range(0, length if kind == _COMPRESSED else 0, 2**14):
            expanded += len(inflater.decompress(rest[start : start + 2**14]))
            check_expansion(expanded, source.size, source.options)
