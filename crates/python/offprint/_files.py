"""The caller's open files, as the native module reads and writes them: in bytes."""

from __future__ import annotations

import codecs
import io
import os
from typing import Any

from offprint._errors import InputError, OptionError

# The encodings that Offprint finds by itself.
_FOUND = {"ascii", "cp1252", "iso8859-1", "utf-8", "utf-8-sig", "utf-16"}


def name_of(file: object) -> str:
    """What findings call an open file."""
    name = getattr(file, "name", None)
    if not name or not isinstance(name, (str, bytes, os.PathLike)):
        return "<file>"
    return os.fsdecode(name).encode(errors="replace").decode()


def as_binary(file: Any) -> Any:
    """The binary file behind an open file, or else all of its text.

    A text file that has not been read from is taken as its bytes, so it gives what its path would.
    """
    try:
        if isinstance(file, io.TextIOWrapper) and file.seekable() and _is_at_start(file):
            if codecs.lookup(file.encoding).name in _FOUND:
                return file.buffer
            return file.buffer.read().decode(file.encoding, file.errors or "strict")
        return file.read() if isinstance(file.read(0), str) else file
    except (OSError, ValueError) as error:
        raise _unreadable(file, error) from error


def _is_at_start(file: io.TextIOWrapper) -> bool:
    try:
        return file.tell() == 0
    except OSError:  # A loop over its lines has begun.
        return False


def _unreadable(file: object, error: Exception) -> InputError:
    name = name_of(file)
    if getattr(file, "closed", False):
        return InputError(f"{name} is closed; keep it open until you have all results", name)
    return InputError(f"cannot read {name}: {error}", name)


class Reader:
    """Reads a binary file, and holds on to the file that would close it."""

    def __init__(self, file: Any, owner: object) -> None:
        self._file = file
        self._owner = owner

    def read(self, *size: int) -> bytes:
        try:
            return bytes(self._file.read(*size))
        except (EOFError, OSError, ValueError) as error:
            raise _unreadable(self._owner, error) from error


class Writer:
    """Writes all of the bytes that it is given to a binary file, or their text to a text file."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self._is_text = isinstance(file, io.TextIOBase) or hasattr(file, "encoding")
        self._decoder = codecs.getincrementaldecoder("utf-8")()

    def write(self, content: bytes) -> None:
        if self._is_text:
            self._file.write(self._decode(content))
        elif isinstance(self._file, io.RawIOBase):
            while content:
                content = content[self._file.write(content) :]
        else:
            self._file.write(content)

    def _decode(self, content: bytes) -> str:
        try:
            return self._decoder.decode(content)
        except UnicodeDecodeError:
            raise OptionError("output: this syntax is no text; open the file with 'wb'") from None
