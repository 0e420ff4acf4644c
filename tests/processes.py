"""New processes that start quickly: forks of one that has imported the libraries, but not ours."""

import multiprocessing
import os

CONTEXT = multiprocessing.get_context("spawn" if os.name == "nt" else "forkserver")
CONTEXT.set_forkserver_preload(["numba.np.arraymath", "pandas", "pytest", "scipy.sparse.linalg"])
