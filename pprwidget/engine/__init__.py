"""numba kernels over plain arrays. Nothing here knows of labels, pandas or widgets."""
