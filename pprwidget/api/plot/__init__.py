"""Figures in matplotlib, which is optional: import these modules only when asked to draw."""
