"""The scene: all that the page needs to draw one path."""
