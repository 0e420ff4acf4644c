"""Writing nodes to a file. Each format is a function from an `ExportContent` to bytes."""
