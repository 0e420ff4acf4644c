"""Graphs that join each row of vectors, or of similarities, to its nearest rows."""
