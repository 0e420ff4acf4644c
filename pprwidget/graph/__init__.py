"""Graphs: taking them in, cleaning them, and naming their nodes."""
