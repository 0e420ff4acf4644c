"""The public functions and classes: paths and communities with labels, DataFrames and files."""
