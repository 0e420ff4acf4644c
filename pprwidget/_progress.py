"""Progress bars that appear only after a delay, so that quick calls print nothing."""

import warnings
from typing import Any

DELAY = 2.0  # seconds


def progress_bar(total: int, description: str, unit: str, *, shown: bool) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # tqdm warns where it falls back from a widget to text
        from tqdm.auto import tqdm

    return tqdm(
        total=total,
        desc=description,
        unit=unit,
        unit_scale=total >= 10_000,
        delay=DELAY,
        leave=False,
        disable=not shown,
    )
