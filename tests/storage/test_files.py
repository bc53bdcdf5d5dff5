import errno
from pathlib import Path

import pytest

from solver.messages import InputError
from storage.files import replacing


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "plan.xlsx"
    path.write_bytes(b"old")
    return path


def only_file(folder):
    (path,) = folder.iterdir()
    return path.read_bytes()


def test_the_old_file_stands_until_the_new_one_is_whole(old):
    with replacing(old) as draft:
        draft.write_bytes(b"new")
        assert (draft.suffix, old.read_bytes()) == (".xlsx", b"old")
    assert only_file(old.parent) == b"new"


def test_a_full_disk_leaves_the_old_file(old):
    with pytest.raises(InputError, match="disk is full"), replacing(old) as draft:
        draft.write_bytes(b"ne")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert only_file(old.parent) == b"old"


def denied(*_, **__):
    raise PermissionError(errno.EACCES, "Access is denied")


@pytest.mark.parametrize("step", ["open", "replace"])
def test_a_file_open_in_excel_is_left_whole(old, monkeypatch, step):
    with monkeypatch.context() as patch:
        patch.setattr(Path, step, denied)
        with pytest.raises(InputError, match="open in Excel"), replacing(old) as draft:
            draft.write_bytes(b"new")
    assert only_file(old.parent) == b"old"


def test_a_read_only_folder_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "touch", denied)
    with pytest.raises(InputError, match="is read-only"), replacing(tmp_path / "a.xlsx"):
        pass


@pytest.mark.parametrize(
    ("name", "cause"),
    [("gone/a.xlsx", "there is no folder"), (".", "is a folder"), ("a" * 300, "was not saved")],
)
def test_an_impossible_name_gets_a_message(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause), replacing(tmp_path / name):
        pass
