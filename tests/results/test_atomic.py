import errno
from pathlib import Path

import pytest

from optimizer import InputError
from optimizer.results.atomic import replacing, write_text


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "Träger 1.csv").write_text("old")
    return path


def test_a_file_is_replaced_and_no_draft_stays(old):
    write_text(old, "neu\nä")
    assert old.read_bytes() == b"neu\n\xc3\xa4"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize(
    ("error", "seen"),
    [(OSError(errno.ENOSPC, "Disk full"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_write_that_is_cut_short_leaves_the_old_file(old, error, seen):
    def write_half():
        with replacing(old) as file:
            file.write(b"half")
            raise error

    with pytest.raises(seen):
        write_half()
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("step", ["open", "replace"])
def test_a_file_that_excel_holds_gets_a_clear_message(old, monkeypatch, step):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    with monkeypatch.context() as patch:
        patch.setattr(Path, step, refuse)
        with pytest.raises(InputError, match=r"Träger 1.csv cannot be written.*open in Excel"):
            write_text(old, "new")
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]
