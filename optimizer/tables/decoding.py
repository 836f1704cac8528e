"""From a file's bytes to its text, in whichever encoding it was saved."""

import codecs
import io
import re
from pathlib import Path
from typing import TextIO

from optimizer.errors import InputError, located, nearest
from optimizer.tables import limits

_MARKS = (  # the mark of UTF-32 begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LATIN_IN_UTF8 = re.compile(rb"\xc3[\x80-\xbf]")
_SAVE_AS_UTF8 = "Save it again as UTF-8."


def read_text(path: Path) -> str:
    """The text of a small file in UTF-8, UTF-16 or Windows-1252, with plain spaces and line ends."""
    with located(str(path)):
        data = read_bytes(path, limits.TEXT_BYTES)
        text = text_stream(data, encoding_of(data)).read()
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\N{NO-BREAK SPACE}", " ")


def read_bytes(path: Path, limit: int) -> bytes:
    if path.is_dir():
        raise InputError("this is a folder. Name a file in it.")
    try:
        with path.open("rb") as file:
            data = bytearray()
            fits = path.stat().st_size <= limit
            while fits and (block := file.read(limits.MB)):  # a pipe does not tell its size
                data += block
                fits = len(data) <= limit
    except FileNotFoundError:
        guess = nearest(path.name, (it.name for it in path.parent.glob("*")), cutoff=0.8)
        cure = f"Did you mean {guess!r}?" if guess else "Check its name and folder."
        raise InputError(f"there is no such file. {cure}") from None
    except OSError as error:
        raise InputError(
            f"the file cannot be read ({error.strerror}). If another program has it open, close it there."
        ) from None
    if not fits:
        raise InputError(f"the file is larger than the limit of {limit // limits.MB} MB. Split it up.")
    return bytes(data)


def encoding_of(data: bytes) -> str:
    """The encoding that a byte-order mark names, or else the first that fits."""
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1] or _unmarked(data)
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
            continue
        if "\0" in text:
            raise InputError(f"this is not a text file, or it is damaged. {_SAVE_AS_UTF8}")
        return encoding
    raise InputError(
        f"line {line} has a character in another encoding than the rest, or than UTF-8, UTF-16 and "
        f"Windows-1252. {_SAVE_AS_UTF8}"
    )


def _unmarked(data: bytes) -> list[str]:
    """In UTF-16, every other byte of Latin text is zero. An umlaut in UTF-8 rules out Windows-1252."""
    for encoding, high_bytes in (("utf-16-le", data[1:4096:2]), ("utf-16-be", data[:4096:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return [encoding]
    return ["utf-8"] if _LATIN_IN_UTF8.search(data) else ["utf-8", "cp1252"]


def text_stream(data: bytes, encoding: str) -> TextIO:
    return io.TextIOWrapper(io.BytesIO(data), encoding=encoding)
