"""Choosing, judging and changing a community, in node numbers. answer.py has the main rule."""
