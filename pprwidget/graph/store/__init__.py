"""The on-disk form of a graph. docs/reference/stored-formats.md has the format."""
