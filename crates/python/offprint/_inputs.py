"""Sorts what a caller gives into the kinds of input that the native module knows."""

from __future__ import annotations

import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any, NamedTuple, Protocol, Union

from offprint._errors import InputError, OptionError
from offprint._files import Reader, Writer, as_binary, name_of
from offprint._frames import as_csv

Path = Union[str, "os.PathLike[str]"]
# A DataFrame and an rdflib graph are iterable too.
Input = Union[Path, bytes, IO[bytes], IO[str], "Sorts", Iterable[Any]]
Output = Union[Path, "Writable"]
Names = Union[str, Iterable[str], None]
Copies = Union[Mapping[str, Path], None]


class Writable(Protocol):
    """An open file, in binary or text mode."""

    def write(self, content: Any, /) -> object: ...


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
        if taken[name] is not None:
            taken[name] = not_empty(name, sort(taken[name]))
    if isinstance(taken.get("resolve"), Mapping):
        taken["resolve"] = dict(taken["resolve"])
    if "output" in taken:
        taken["output"] = _output(taken["output"])
    return taken


def not_empty(name: str, inputs: Iterable[Sorted]) -> list[Sorted]:
    """Refuses a collection with nothing in it, most often from a pattern that matches no file."""
    listed = list(inputs)
    if not listed:
        raise (
            InputError("no input was given")
            if name == "inputs"
            else OptionError(f"{name} is empty")
        )
    return listed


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
        yield Sorted("text", "<dataframe>.csv", as_csv(given))
    elif hasattr(given, "read"):
        yield _file(given)
    elif isinstance(given, Iterable) and not isinstance(given, Mapping):
        for item in given:
            yield from sort(item)
    else:
        kinds = "a path, bytes, an open file or a list of them"
        raise OptionError(f"expected {kinds}, and not {type(given).__name__}")


def working_folder(taken: Mapping[str, Any]) -> str | None:
    """The working folder, if an input is a path that is relative to it."""
    paths = (one.content for one in taken["inputs"] if one.kind == "path")
    is_relative = any(os.path.exists(path) and not os.path.isabs(path) for path in paths)
    return os.getcwd() if is_relative else None


def is_a(value: object, package: str, name: str) -> bool:
    """Whether a value is of a class in a package, without importing that."""
    return isinstance(value, getattr(sys.modules.get(package), name, ()))


def _path(path: str) -> Sorted:
    if ("\n" in path or path.startswith("<")) and not os.path.exists(path):
        raise InputError("a string is taken for a path; give text as io.StringIO(text)")
    return Sorted("path", "", path)


def _file(file: Any) -> Sorted:
    content = as_binary(file)
    if isinstance(content, str):
        return Sorted("text", name_of(file), content)
    return Sorted("file", name_of(file), Reader(content, owner=file))


def _output(output: Any) -> object:
    if output is None:
        return None
    if isinstance(output, (str, os.PathLike)):
        return os.fsdecode(output)
    if not hasattr(output, "write"):
        raise OptionError(f"output: expected a path or an open file, not {type(output).__name__}")
    return Writer(output)
