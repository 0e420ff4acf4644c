"""Paths and communities as users see them: with labels, DataFrames and files."""
