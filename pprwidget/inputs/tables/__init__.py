"""One rule for tables, whether they come as files or as DataFrames."""
