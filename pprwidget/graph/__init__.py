"""The `Graph` class, with its cleaning, attributes, seeds and storage."""
