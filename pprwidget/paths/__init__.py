"""The solvers and their results, in the user's labels and units."""
