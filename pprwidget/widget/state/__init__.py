"""What an explorer shows, as immutable values."""
