"""Formats that declare their nodes, and give attributes to nodes and edges."""
