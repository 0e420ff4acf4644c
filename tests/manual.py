"""The manual's pages, their examples, and the files that those examples read."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
NEED_DATA = ("genes", "texts")


def examples(page):
    return re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def write_data(shared, folder):
    shutil.copy(shared / "named" / "iref.txt.gz", folder / "interactions.txt.gz")
    texts = np.load(shared / "named" / "banking.npz")["text"]
    pd.DataFrame({"text": texts}).to_csv(folder / "questions.csv", index=False)
