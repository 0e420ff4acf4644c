"""The explorer, and what it sends to the browser."""
