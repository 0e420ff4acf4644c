"""Remembering what a function gives for an object, for as long as the object lives."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

Key = TypeVar("Key")
Result = TypeVar("Result")


def weak_cache(compute: Callable[[Key], Result]) -> Callable[[Key], Result]:
    """The result must not refer to its key, or neither would ever be freed."""
    results: WeakKeyDictionary[Key, Result] = WeakKeyDictionary()

    @wraps(compute)
    def cached(key: Key) -> Result:
        if key not in results:
            results[key] = compute(key)
        return results[key]

    return cached
