"""The images and texts that stand for nodes."""
