"""Paths and communities as users see them: with labels, tables and files."""
