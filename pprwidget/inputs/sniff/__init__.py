"""Guessing how a table is laid out from its first rows, for files and DataFrames alike."""
