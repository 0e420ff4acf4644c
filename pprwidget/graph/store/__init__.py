"""The on-disk form of a graph. docs/architecture.md has the format."""
