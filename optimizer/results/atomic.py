"""Writing a user's file whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from optimizer.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A draft beside `path` that takes its place once the block ends well. Until then an old file stays."""
    target = Path(os.path.realpath(path))  # a link stays a link
    draft = target.with_name(f".verbund-{secrets.token_hex(6)}.part")
    try:
        if not target.parent.is_dir():
            raise InputError(f"{path}: there is no folder {path.parent}. Create it first.")
        if target.exists():
            if not target.is_file():
                raise InputError(f"{path} is a folder or a device, not a file. Choose another name.")
            target.open(
                "r+b"
            ).close()  # Windows refuses this while Excel has the file: say so before the work
        with draft.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}. {_cure(error)}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    """In UTF-8, with its line ends as they are."""
    with replacing(path) as file:
        file.write(text.encode(errors="replace"))


def _cure(error: OSError) -> str:
    if isinstance(error, PermissionError) or error.errno == errno.EBUSY:
        cure = "If it is open in Excel or another program, close it there. Otherwise choose another place."
    else:
        cure = "Free some disk space, or choose another name or place."
    return f"Nothing was changed. {cure}"
