"""Sorts what a caller gives into the kinds of input that the native module knows."""

from __future__ import annotations

import codecs
import io
import locale
import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any, NamedTuple, Union

from offprint._errors import InputError, OptionError

Path = Union[str, "os.PathLike[str]"]
# A DataFrame and an rdflib graph are iterable too.
Input = Union[Path, bytes, IO[bytes], IO[str], "Sorts", Iterable[Any]]
Output = Union[Path, IO[bytes], IO[str]]
Names = Union[str, Iterable[str], None]
Copies = Union[Mapping[str, Path], None]


class Sorted(NamedTuple):
    """An input: `path`, `bytes`, `text`, `file`, `graph` or `repository`."""

    kind: str
    name: str
    content: object


class Sorts(ABC):
    """An input that knows its own kind."""

    @abstractmethod
    def _sorted(self) -> Sorted: ...


def arguments(given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of a public function, as the native one takes them."""
    taken = dict(given)
    for name in taken.keys() & {"inputs", "shapes", "ontology"}:
        taken[name] = [] if taken[name] is None else list(sort(taken[name]))
    if taken.get("inputs") == []:
        raise InputError("no input was given")
    if isinstance(taken.get("resolve"), Mapping):
        taken["resolve"] = dict(taken["resolve"])
    if "output" in taken:
        taken["output"] = _output(taken["output"])
    return taken


def sort(given: Any) -> Iterator[Sorted]:
    """The inputs in something that may be a collection of them."""
    if isinstance(given, (str, os.PathLike)):
        yield _path(os.fsdecode(given))
    elif isinstance(given, (bytes, bytearray, memoryview)):
        yield Sorted("bytes", "<bytes>", bytes(given))
    elif isinstance(given, Sorts):
        yield given._sorted()
    elif is_a(given, "rdflib", "Graph"):
        yield Sorted("graph", "<graph>", given)
    elif is_a(given, "pandas", "DataFrame"):
        # An index with a name is a column that has been set aside, such as the identifier.
        table = given.to_csv(index=any(given.index.names), lineterminator="\n")
        yield Sorted("text", "<dataframe>.csv", table)
    elif hasattr(given, "read"):
        yield _file(given)
    elif isinstance(given, Iterable) and not isinstance(given, Mapping):
        for item in given:
            yield from sort(item)
    else:
        kinds = "a path, bytes, an open file or a list of them"
        raise OptionError(f"expected {kinds}, and not {type(given).__name__}")


def is_a(value: object, package: str, name: str) -> bool:
    """Whether a value is of a class in a package, without importing that."""
    return isinstance(value, getattr(sys.modules.get(package), name, ()))


def _path(path: str) -> Sorted:
    if ("\n" in path or path.startswith("<")) and not os.path.exists(path):
        raise InputError("a string is taken for a path; give text as io.StringIO(text)")
    return Sorted("path", "", path)


def _file(file: Any) -> Sorted:
    name = getattr(file, "name", None)
    name = os.fsdecode(name) if name and isinstance(name, (str, bytes, os.PathLike)) else "<file>"
    # A name need not be text, and the native module takes nothing else.
    name = name.encode(errors="replace").decode()
    if _is_undecided(file):
        return Sorted("file", name, file.buffer)
    if isinstance(file.read(0), str):
        return Sorted("text", name, file.read())
    return Sorted("file", name, file)


def _is_undecided(file: object) -> bool:
    """Whether this is a text file at its start, for which the caller chose no special encoding.

    Offprint then reads its bytes and finds their encoding, as it does for a path.
    """
    if not isinstance(file, io.TextIOWrapper):
        return False
    usual = {codecs.lookup(name).name for name in ("utf-8", locale.getpreferredencoding(False))}
    try:
        return codecs.lookup(file.encoding).name in usual and file.tell() == 0
    except OSError:
        return False


def _output(output: Any) -> object:
    if output is None:
        return None
    if isinstance(output, (str, os.PathLike)):
        return os.fsdecode(output)
    if not hasattr(output, "write"):
        raise OptionError(f"output: expected a path or an open file, not {type(output).__name__}")
    return _Writer(output)


class _Writer:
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
