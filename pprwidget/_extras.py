"""Importing an optional dependency, with an error that says how to install it."""

import importlib
from typing import Any

_DISTRIBUTIONS = {"faiss": "faiss-cpu", "sklearn": "scikit-learn"}


def require(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        if (error.name or "").partition(".")[0] != package:
            raise
        name = _DISTRIBUTIONS.get(package, package)
        raise ImportError(
            f"This needs {name}, which is in pprwidget's '{extra}' extra. Install it with: "
            f"pip install {name}"
        ) from None
