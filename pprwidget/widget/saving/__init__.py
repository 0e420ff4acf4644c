"""Saved work, autosave and saved pages."""
