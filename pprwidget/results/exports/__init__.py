"""Writing nodes to a file. Each format is a function from a `Table` to bytes."""
