"""Saying that the engine is compiling, before there is a widget to say it in."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import IPython

from pprwidget._jit import on_compiling

COMPILING = "Compiling the engine. This takes several seconds, once."


@contextmanager
def compiling_notice() -> Iterator[None]:
    ipython: Any = IPython
    shown = []

    def show() -> None:
        if hasattr(ipython.get_ipython(), "kernel"):
            notice = {"text/plain": COMPILING}
            shown.append(ipython.display.display(notice, raw=True, display_id=True))

    try:
        with on_compiling(show):
            yield
    finally:
        for handle in shown:
            handle.update({"text/plain": ""}, raw=True)
