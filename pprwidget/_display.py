"""Summaries for notebooks."""

import math
import unicodedata
from collections.abc import Callable, Iterable
from html import escape
from typing import Any

_MOST_NAMED = 8


def summary_html(title: str, lines: Iterable[str]) -> str:
    # The classes keep MathJax away from labels that hold dollar signs.
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><strong>{escape(title)}</strong>'
        f'<ul style="margin: 0.3em 0">{items}</ul></div>'
    )


def row_html(tag: str, cells: Iterable[object], style: str = "text-align: left") -> str:
    """A table's row of `th` or `td` cells, whose content stays text."""
    items = "".join(f'<{tag} style="{style}">{escape(str(cell))}</{tag}>' for cell in cells)
    return f"<tr>{items}</tr>"


def some_of(labels: Iterable[Any], spell: Callable[[Any], str] = repr) -> str:
    """The first few labels, and how many more there are."""
    labels = list(labels)
    more = f" and {len(labels) - _MOST_NAMED:,} more" if len(labels) > _MOST_NAMED else ""
    return ", ".join(map(spell, labels[:_MOST_NAMED])) + more


def one_line(value: Any, limit: int = 38) -> str:
    """Printable text. A long one loses its middle, as identifiers often differ only at the end."""
    text = " ".join(str(value).split())
    text = "".join("�" if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in text)
    tail = limit // 3
    return text if len(text) <= limit else f"{text[: limit - tail - 1]}…{text[-tail:]}"


def count(number: int, noun: str) -> str:
    """A number with its noun, such as "1 node" or "1,200 nodes"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def percent(share: float) -> str:
    """A rounded percentage that is 100% only for all, and 0% only for none."""
    if 0 < share < 0.01:
        return "<1%"
    return f"{min(math.floor(100 * share + 0.5 + 1e-9), 99 + (share > 1 - 1e-9))}%"
