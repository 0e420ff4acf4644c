"""What can be learnt from a solved path, in node numbers."""
