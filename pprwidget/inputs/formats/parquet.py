"""Parquet tables."""

import io

import pandas as pd

from pprwidget._extras import require
from pprwidget.inputs.dataframes import from_frame
from pprwidget.inputs.options import Options
from pprwidget.inputs.raw import RawGraph
from pprwidget.inputs.source import Source, check_expansion


def parquet_table(source: Source) -> pd.DataFrame:
    file = require("pyarrow.parquet", "parquet").ParquetFile(io.BytesIO(source.read()))
    about = file.metadata
    groups = sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups))
    check_expansion(max(groups, about.num_rows), source.size, source.options)
    return file.read().to_pandas(integer_object_nulls=True)  # type: ignore[no-any-return]


def read_parquet(source: Source, options: Options) -> RawGraph:
    raw = from_frame(parquet_table(source), options)
    raw.source = "a Parquet table"
    return raw
