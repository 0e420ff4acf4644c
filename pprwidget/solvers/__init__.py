"""The solvers, their options and their records, in node numbers."""
