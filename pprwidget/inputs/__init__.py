"""Reading files and other libraries' objects into a `RawGraph`."""
