"""A reader for each file format. `detect` chooses among them."""
