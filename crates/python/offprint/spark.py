"""Check, fix and convert the cells of a Spark DataFrame.

    import offprint.spark

    files = spark.read.format("binaryFile").load("harvests/")
    offprint.spark.check(files, "content").groupBy("rule").count().show()

Each cell holds one record or a whole file, as text or as bytes. A cell that cannot be read becomes
a finding, and never fails the job. Offprint must be installed on the workers. Shapes and settings
are read on the driver, and are sent along.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Any

from offprint._extras import require

require("spark", "pyspark", "pyarrow")

import pyarrow  # noqa: E402
from pyspark import TaskContext  # noqa: E402
from pyspark.sql import Column, DataFrame, functions, types  # noqa: E402

from _offprint import native  # noqa: E402
from offprint._errors import OptionError  # noqa: E402
from offprint._inputs import Copies, Input, Names, Path, arguments  # noqa: E402
from offprint._values import Finding  # noqa: E402

__all__ = ["check", "convert", "fix"]


def check(
    frame: DataFrame,
    column: str,
    *,
    keys: Names = None,
    name: str | None = None,
    profile: str | None = None,
    shapes: Input | None = None,
    infer: Names = None,
    with_: Names = None,
    ignore: Names = None,
    only: Names = None,
    ontology: Input | None = None,
    from_: str | None = None,
    resolve: Copies = None,
    config: Path | None = None,
    no_config: bool = False,
) -> DataFrame:
    """A row for each finding: the keys, and then the fields of `offprint.Finding`.

    Args:
        frame: The table of records or files.
        column: The name of its text or binary column.
        keys: The columns to carry along. By default they are all the others. One that has the name
            of a column of the result gets `input_` before it.
        name: The column with the name of each cell's file. By default it is `path`.

    The other options are those of `offprint.check`. Duplicates are not sought.
    """
    return _apply("check", _FINDING, arguments(locals()))


def fix(
    frame: DataFrame,
    column: str,
    *,
    keys: Names = None,
    name: str | None = None,
    unsafe: bool = False,
    profile: str | None = None,
    shapes: Input | None = None,
    infer: Names = None,
    with_: Names = None,
    ignore: Names = None,
    only: Names = None,
    from_: str | None = None,
    resolve: Copies = None,
    config: Path | None = None,
    no_config: bool = False,
) -> DataFrame:
    """A row for each cell: the keys, `fixed`, `is_changed` and `findings`.

    `fixed` has the type of the column. It is the original where that cannot be read or edited, and
    `findings` then says why. The options are those of `check` and of `offprint.fix`.
    """
    fixed = _apply("fix", _FIXED, arguments(locals()))
    return _as_text(fixed, "fixed") if _is_text(frame, column) else fixed


def convert(
    frame: DataFrame,
    column: str,
    *,
    to: str,
    keys: Names = None,
    name: str | None = None,
    as_: str | None = None,
    copies: bool = False,
    plain: bool = False,
    base: str | None = None,
    fix: bool = False,
    unsafe: bool = False,
    profile: str | None = None,
    shapes: Input | None = None,
    infer: Names = None,
    with_: Names = None,
    ignore: Names = None,
    only: Names = None,
    from_: str | None = None,
    resolve: Copies = None,
    config: Path | None = None,
    no_config: bool = False,
) -> DataFrame:
    """A row for each cell: the keys, `converted`, `records`, `losses` and `findings`.

    `converted` is a whole document as text, or as bytes for `xlsx`. It is null where nothing could
    be read, and `findings` then says why. N-Quads and N-Triples of any rows can be concatenated.
    The options are those of `check` and of `offprint.convert`.
    """
    converted = _apply("convert", _CONVERTED, arguments(locals()))
    return converted if to.lower() == "xlsx" else _as_text(converted, "converted")


def _struct(**fields: types.DataType) -> types.StructType:
    return types.StructType([types.StructField(*field) for field in fields.items()])


_TEXT, _NUMBER, _BYTES = types.StringType(), types.LongType(), types.BinaryType()
_FINDING = _struct(
    **{name: _NUMBER if name in ("line", "column", "row") else _TEXT for name in Finding._fields}
)
_FINDINGS = types.ArrayType(_FINDING)
_LOSSES = types.ArrayType(_struct(property=_TEXT, what=_TEXT, times=_NUMBER))
_FIXED = _struct(fixed=_BYTES, is_changed=types.BooleanType(), findings=_FINDINGS)
_CONVERTED = _struct(converted=_BYTES, records=_NUMBER, losses=_LOSSES, findings=_FINDINGS)

# The options that a worker needs beside the settings. Of the others, `convert` only asks whether
# they were given.
_OF_WORKER = ["from_", "unsafe", "to", "as_", "copies", "plain", "base", "fix"]
_OF_CHECKER = ["profile", "shapes", "infer", "with_", "ignore", "only"]
# How many bytes of cells go to the native module at a time, for each thread.
_SLICE = 4 << 20
# The most findings in a batch of results, and the most bytes of keys.
_FINDINGS_IN_A_BATCH = 10_000
_KEYS = 32 << 20


def _apply(operation: str, result: types.StructType, given: dict[str, Any]) -> DataFrame:
    """Has the workers run an operation, after finding on the driver what is wrong with the call."""
    frame, column = given["frame"], given["column"]
    options = {name: given[name] for name in _OF_WORKER if name in given}
    options["is_text"] = _is_text(frame, column)
    task = _Task(operation, native.pack_settings(given), options, result)
    task.run([], threads=1, more={name: given[name] for name in _OF_CHECKER})

    keys = _keys(frame, column, given["keys"])
    name = given["name"]
    if name is None and "path" in frame.columns and column != "path":
        name = "path"
    names = functions.lit(None) if name is None else _column(frame, name)
    cells = frame.select(
        *(_column(frame, key).alias(f"key{index}") for index, key in enumerate(keys)),
        functions.coalesce(names.cast(_TEXT), functions.lit(f"<{column}>"))
        .cast(_BYTES)
        .alias("name"),
        _column(frame, column).cast(_BYTES).alias("content"),
    )
    fields = [
        types.StructField(key, field.dataType)
        for key, field in zip(_names_beside(keys, result.names), cells.schema.fields)
    ]
    schema = types.StructType(fields + result.fields)
    results: DataFrame = cells.mapInArrow(task.on_batches(schema.names), schema)
    return results


def _keys(frame: DataFrame, column: str, keys: Names) -> list[str]:
    if keys is None:
        return [other for other in frame.columns if other != _spelling(frame, column)]
    return [_spelling(frame, key) for key in ([keys] if isinstance(keys, (str, Column)) else keys)]


def _names_beside(keys: list[str], results: list[str]) -> Iterator[str]:
    """A name for each key that no column of the result has."""
    taken = {name.lower() for name in [*keys, *results]}
    for key in keys:
        if key.lower() in results:
            while key.lower() in taken:
                key = f"input_{key}"
            taken.add(key.lower())
        yield key


def _spelling(frame: DataFrame, name: object) -> str:
    """A column's name as the frame has it. Spark ignores the case of letters."""
    if not isinstance(name, str):
        raise OptionError("give the name of a column; `withColumn` makes one of an expression")
    similar = [other for other in frame.columns if other.lower() == name.lower()]
    if not similar:
        raise OptionError(f"the DataFrame has no column {name}; it has {', '.join(frame.columns)}")
    return name if name in similar else similar[0]


def _column(frame: DataFrame, name: str) -> Column:
    return frame["`{}`".format(_spelling(frame, name).replace("`", "``"))]


def _is_text(frame: DataFrame, column: str) -> bool:
    kind = frame.select(_column(frame, column)).schema.fields[0].dataType
    if not isinstance(kind, (types.StringType, types.BinaryType)):
        raise OptionError(f"the column {column} is {kind.simpleString()}, not string or binary")
    return isinstance(kind, types.StringType)


def _as_text(frame: DataFrame, column: str) -> DataFrame:
    return frame.withColumn(column, frame[column].cast(_TEXT))


@lru_cache(maxsize=4)
def _worker(settings: bytes) -> native.Worker:
    """Compiles the shapes once for each process, which Spark keeps from task to task."""
    return native.Worker(settings)


@dataclass(frozen=True)
class _Task:
    """What is sent to the workers."""

    operation: str
    settings: bytes
    options: dict[str, Any]
    result: types.StructType

    def run(self, cells: list[tuple[str, bytes | None]], threads: int, more: Any = ()) -> list[Any]:
        method = getattr(_worker(self.settings), self.operation)
        results: list[Any] = method(cells, {**self.options, **dict(more), "threads": threads})
        return results

    def on_batches(self, names: list[str]) -> Any:
        def apply(batches: Iterable[pyarrow.RecordBatch]) -> Iterator[pyarrow.RecordBatch]:
            context = TaskContext.get()
            threads = max(1, int(context.cpus())) if context is not None else 1
            for batch in batches:
                for part in _slices(batch, _SLICE * threads):
                    for columns in self._results(part, threads):
                        yield pyarrow.RecordBatch.from_arrays(columns, names)

        return apply

    def _results(self, batch: pyarrow.RecordBatch, threads: int) -> Iterator[list[pyarrow.Array]]:
        """The columns of each batch of results."""
        *keys, names, contents = batch.columns
        cells = [
            (name.decode(errors="replace"), content)
            for name, content in zip(names.to_pylist(), contents.to_pylist())
        ]
        rows = self.run(cells, threads)
        is_large = pyarrow.types.is_large_binary(contents.type)
        kinds = [_arrow_type(field.dataType, is_large) for field in self.result.fields]
        if self.operation != "check":
            if self.operation == "fix":
                pairs = zip(rows, cells)
                rows = [(None, *row[1:]) if cell is None else row for row, (_, cell) in pairs]
            yield [*keys, *map(pyarrow.array, zip(*rows), kinds)]
            return
        owners = [index for index, findings in enumerate(rows) for _ in findings]
        findings = list(chain.from_iterable(rows))
        step = _rows_in_a_batch(keys, owners)
        for start in range(0, len(findings), step):
            indexes = pyarrow.array(owners[start : start + step], pyarrow.int32())
            fields = map(pyarrow.array, zip(*findings[start : start + step]), kinds)
            yield [*(key.take(indexes) for key in keys), *fields]


def _rows_in_a_batch(keys: list[pyarrow.Array], owners: list[int]) -> int:
    """How many findings a batch may have, since each gets a copy of the keys of its cell."""
    largest = sum(key.nbytes for key in keys)
    if largest > _KEYS // 256:
        sizes = (sum(key.slice(owner, 1).nbytes for key in keys) for owner in set(owners))
        largest = max(sizes, default=0)
    return max(1, min(_FINDINGS_IN_A_BATCH, _KEYS // max(1, largest)))


def _slices(batch: pyarrow.RecordBatch, most: int) -> Iterator[pyarrow.RecordBatch]:
    """Parts of a batch whose cells have about so many bytes, so that their results stay small."""
    from pyarrow.compute import binary_length

    start = size = 0
    for index, length in enumerate(binary_length(batch.columns[-1]).to_pylist(), 1):
        size += length or 0
        if size >= most or index == len(batch):
            yield batch.slice(start, index - start)
            start, size = index, 0


def _arrow_type(kind: types.DataType, is_large: bool) -> pyarrow.DataType:
    if isinstance(kind, types.ArrayType):
        return pyarrow.list_(_arrow_type(kind.elementType, is_large))
    if isinstance(kind, types.StructType):
        return pyarrow.struct([(one.name, _arrow_type(one.dataType, is_large)) for one in kind])
    if isinstance(kind, types.StringType):
        return pyarrow.large_string() if is_large else pyarrow.string()
    if isinstance(kind, types.BinaryType):
        return pyarrow.large_binary() if is_large else pyarrow.binary()
    return pyarrow.bool_() if isinstance(kind, types.BooleanType) else pyarrow.int64()
