"""The compile cache, on a copy of the package with one small kernel added."""

import os
import shutil
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest

import pprwidget as ppr
from tests.processes import CONTEXT

FILES = {
    "outer": "from pprwidget._jit import kernel\nfrom pprwidget.engine.inner import part\n"
    "@kernel\ndef whole(x):\n    return part(x)\n",
    "inner": "from pprwidget._jit import inline\nfrom pprwidget.engine import (\n    constant,\n)\n"
    "@inline\ndef part(x):\n    return x + constant.STEP\n",
    "constant": "STEP = 1\n",
}
NEW_PROCESS = """
import os, sys, numba
assert "pprwidget" not in sys.modules
os.environ.pop("NUMBA_CACHE_DIR", None)
numba.config.reload_config()
sys.dont_write_bytecode, sys.path[0] = True, folder
from pprwidget.engine.outer import whole
exec(between)
result = whole(10), len(whole.stats.cache_hits)
"""


@pytest.fixture
def engine(tmp_path):
    copy = tmp_path / "pprwidget"
    shutil.copytree(Path(ppr.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "__init__.py").write_text("")  # each new process then imports little but numba
    for name, source in FILES.items():
        (copy / "engine" / f"{name}.py").write_text(source)
    return copy / "engine"


def run(engine, between=""):
    """The kernel's answer in a new process, and whether it came from the cache."""
    names = {"code": NEW_PROCESS, "folder": str(engine.parent.parent), "between": between}
    with ProcessPoolExecutor(1, CONTEXT) as process:
        return process.submit(eval, "exec(code) or result", names).result()


def test_a_change_in_any_source_of_a_kernel_is_compiled(engine):
    assert [run(engine), run(engine)] == [(11, 0), (11, 1)]
    (engine / "inner.py").write_text(FILES["inner"].replace("+", "-"))
    assert run(engine) == (9, 0)
    (engine / "constant.py").write_text("STEP = 2\n")
    assert run(engine) == (8, 0)
    assert len(list(engine.rglob("outer.*.nbc"))) == 1


def test_a_process_that_outlives_an_upgrade_leaves_no_old_code_behind(engine):
    upgrade = f"open({str(engine / 'constant.py')!r}, 'w').write('STEP = 5')"
    assert [run(engine, upgrade), run(engine)] == [(11, 0), (15, 0)]


@pytest.mark.parametrize(("suffix", "share"), [("nbi", 0), ("nbi", 0.5), ("nbc", 0), ("nbc", 0.5)])
def test_a_damaged_cache_file_is_replaced(engine, suffix, share):
    run(engine)
    (file,) = engine.rglob(f"outer.*.{suffix}")
    os.truncate(file, int(share * file.stat().st_size))
    assert [run(engine), run(engine)] == [(11, 0), (11, 1)]


def test_code_that_another_process_compiled_for_other_types_is_not_run(engine):
    """Two processes that both find the index empty write the same file."""
    run(engine, "whole(0.5)")
    for_floats = min(engine.rglob("outer.*.nbc")).read_bytes()
    shutil.rmtree(engine / "__pycache__")
    run(engine)
    (file,) = engine.rglob("outer.*.nbc")
    file.write_bytes(for_floats)
    assert [run(engine), run(engine)] == [(11, 0), (11, 1)]
