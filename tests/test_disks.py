"""Every writer, on disks that refuse things. Root is never refused, so that is imitated."""

import errno
import io
import os
import time
from pathlib import Path

import pytest

import pprwidget as ppr

NOVEL = ppr.datasets.les_miserables()


def of_explorer(method):
    def write(file, seed):
        explorer = ppr.PathExplorer(NOVEL, seed)
        try:
            getattr(explorer, method)(file)
        finally:
            explorer.close()

    return write


def autosave(file, seed):
    ppr.PathExplorer(NOVEL, seed, autosave=file).close()


WRITERS = {
    "set.csv": lambda file, seed: ppr.find_community(NOVEL, seed).export(file),
    "path.npz": lambda file, seed: ppr.ppr_path(NOVEL, seed).save(file),
    "page.html": of_explorer("save_html"),
    "work.json": of_explorer("save"),
    "autosave.json": autosave,
    "store": lambda file, seed: ppr.Graph([(seed, "other")]).save(file),
}
each_writer = pytest.mark.parametrize(("name", "write"), WRITERS.items(), ids=WRITERS)


def replaced_file(target):
    return target / "pprwidget-graph.json" if target.is_dir() else target


def refuse(code, name=None):
    raise OSError(code, os.strerror(code), name and os.fspath(name))


@each_writer
@pytest.mark.parametrize("code", [errno.EPERM, errno.ENOTSUP])
def test_a_disk_without_chmod(name, write, code, tmp_path, monkeypatch):
    write(target := tmp_path / name, "Myriel")
    before = replaced_file(target).read_bytes()
    monkeypatch.setattr(os, "chmod", lambda file, *_, **__: refuse(code, file))
    write(target, "Fantine")
    assert replaced_file(target).read_bytes() != before


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_private_file_stays_private(tmp_path):
    (file := tmp_path / "set.csv").touch(0o600)
    WRITERS[file.name](file, "Myriel")
    assert file.stat().st_mode & 0o777 == 0o600


def hold_open(monkeypatch, n_refusals, code=errno.EACCES):
    replace, refusals = os.replace, iter(range(n_refusals))

    def when_closed(draft, target):
        if str(draft).endswith(".partial") and next(refusals, None) is not None:
            refuse(code, draft)
        replace(draft, target)

    monkeypatch.setattr(os, "replace", when_closed)
    monkeypatch.setattr(time, "sleep", lambda _: None)


@each_writer
@pytest.mark.parametrize("code", [errno.EACCES, errno.EBUSY])
def test_a_file_that_is_open_for_a_moment(name, write, code, tmp_path, monkeypatch):
    write(target := tmp_path / name, "Myriel")
    before = replaced_file(target).read_bytes()
    hold_open(monkeypatch, 3, code)
    write(target, "Fantine")
    assert replaced_file(target).read_bytes() != before


@each_writer
def test_a_file_that_stays_open_is_named_and_kept(name, write, tmp_path, monkeypatch):
    write(target := tmp_path / name, "Myriel")
    before = {file: file.is_file() and file.read_bytes() for file in tmp_path.rglob("*")}
    hold_open(monkeypatch, 1000)
    with pytest.raises(PermissionError, match="has it open, close it") as raised:
        write(target, "Fantine")
    assert raised.value.filename == str(replaced_file(target))
    assert {file: file.is_file() and file.read_bytes() for file in tmp_path.rglob("*")} == before


def make_read_only(monkeypatch, folder, code):
    """No file can be made or removed there. A read-only disk says so even of one that is absent."""

    def guard(module, name, is_refused):
        original = getattr(module, name)

        def guarded(file, *arguments, **keywords):
            is_inside = not isinstance(file, int) and Path(file).is_relative_to(folder)
            if is_inside and is_refused(Path(file), *arguments[:1]):
                refuse(code, file)
            return original(file, *arguments, **keywords)

        monkeypatch.setattr(module, name, guarded)

    guard(io, "open", lambda file, mode="r": "r" not in mode and not file.exists())
    guard(os, "open", lambda file, flags: flags & os.O_CREAT and not file.exists())
    guard(os, "mkdir", lambda file, *_: not file.exists())
    guard(os, "unlink", lambda file: code == errno.EROFS or file.exists())


@each_writer
@pytest.mark.parametrize("code", [errno.EACCES, errno.EROFS])
@pytest.mark.parametrize("exists", [False, True])
def test_in_a_read_only_folder_the_error_names_the_users_file(
    name, write, code, exists, tmp_path, monkeypatch
):
    target = tmp_path / name
    if exists:
        write(target, "Myriel")
    make_read_only(monkeypatch, tmp_path, code)
    with pytest.raises(OSError, match=os.strerror(code)) as raised:
        write(target, "Fantine")
    assert (raised.value.errno, raised.value.filename) == (code, str(target))
