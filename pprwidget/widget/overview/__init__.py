"""The background work behind the overview."""
