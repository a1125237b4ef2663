"""The results that come one by one: findings, records and rows."""

from __future__ import annotations

import os
import threading
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Callable, TypeVar

from _offprint import native
from offprint import _frames, _values
from offprint._errors import Error, InputError
from offprint._extras import require
from offprint._notebook import ROWS, counted, table
from offprint._values import Finding, Record, Value

if TYPE_CHECKING:
    from pandas import DataFrame

Item = TypeVar("Item")

# `Finding._make`, without a call into Python for each finding.
_finding: Callable[[tuple[Any, ...]], Finding] = partial(tuple.__new__, Finding)


class _Results(Iterator[Item]):
    """An iterator that forgets each item as it gives it, and keeps whatever else it has to read."""

    def __init__(
        self, stream: native.Stream, make: Callable[[tuple[Any, ...]], Item], folder: str | None
    ) -> None:
        self._stream = stream
        self._make = make
        # The working folder, if the inputs are relative to it.
        self._folder = folder
        self._ahead: deque[Item] = deque()
        self._given = 0
        self._lock = threading.RLock()

    def __next__(self) -> Item:
        with self._lock:
            if not self._ahead and not self._read_batch():
                raise StopIteration
            self._given += 1
            return self._ahead.popleft()

    def _read_ahead(self, most: float = float("inf")) -> None:
        with self._lock:
            while len(self._ahead) < most and self._read_batch():
                pass

    def _read_batch(self) -> bool:
        if self._folder and self._stream.counts is None and self._folder != os.getcwd():
            raise InputError(f"the inputs are relative to {self._folder}, which has been left")
        batch = next(self._stream, None)
        self._ahead.extend(map(self._make, batch or ()))
        return batch is not None

    def _all(self) -> list[Item]:
        """Every item, for a table. None is given away."""
        require("pandas", "pandas")
        if self._given:
            raise Error(
                f"a loop has already taken {self._given:,} of these, so the table would lack them; "
                "call to_pandas() before the loop"
            )
        self._read_ahead()
        return list(self._ahead)

    def _first(self, noun: str) -> tuple[str, list[Item]]:
        """The items that a notebook shows, after a sentence on them."""
        self._read_ahead(ROWS + 1)
        first = list(islice(self._ahead, ROWS))
        caption = counted(len(first), noun)
        if len(self._ahead) > ROWS:
            caption = f"The first {caption}; to_pandas() gives all"
        if self._given:
            caption += f", after {self._given:,} that a loop has taken"
        return f"{caption}.", first


@dataclass(frozen=True)
class Summary:
    """The counts that end a check."""

    records: int
    errors: int
    warnings: int
    notes: int
    unread: int
    """How many records or files could not be read, even if that rule is ignored."""

    def __str__(self) -> str:
        counts = [(self.errors, "error"), (self.warnings, "warning"), (self.notes, "note")]
        findings = ", ".join(counted(*count) for count in counts)
        unread = f" {self.unread:,} could not be read." if self.unread else ""
        return f"Checked {counted(self.records, 'record')}: {findings}.{unread}"


class Report(_Results[Finding]):
    """The findings of a check, in the order of the input, as an iterator.

    The check runs a little ahead of the loop, so memory stays flat. `summary`, `is_valid`,
    `to_pandas` and a notebook's table let it finish, and keep the findings that are still to come.
    """

    def __init__(self, stream: native.Stream, folder: str | None) -> None:
        super().__init__(stream, _finding, folder)

    @property
    def summary(self) -> Summary:
        """The counts of the whole check."""
        return Summary(**{name: n for name, n in self._counts().items() if name != "fails"})

    @property
    def is_valid(self) -> bool:
        """Whether everything was read, and no finding reaches `fail_on`."""
        return not self._counts()["fails"]

    def _counts(self) -> dict[str, int]:
        self._read_ahead()
        return dict(self._stream.counts or ())

    def to_pandas(self) -> DataFrame:
        """A row for each finding, and a column for each of its fields."""
        findings = self._all()
        from pandas import DataFrame

        frame = DataFrame(findings, columns=list(Finding._fields))
        return frame.astype(dict.fromkeys(["line", "column", "row"], "Int64"))

    def __repr__(self) -> str:
        has_ended = self._stream.counts is not None
        return f"<offprint.Report: {self.summary if has_ended else 'an iterator of findings'}>"

    def _repr_html_(self) -> str:
        summary = str(self.summary)
        counts = Counter((finding.severity, finding.rule) for finding in self._ahead)
        gravity = ["error", "warning", "note"].index
        rules = sorted(counts, key=lambda rule: (gravity(rule[0]), -counts[rule]))
        rows = [(*rule, f"{counts[rule]:,}") for rule in rules]
        by_rule = table(summary, ["severity", "rule", "findings"], rows)
        caption, first = self._first("finding")
        headings = ["severity", "rule", "file", "line", "message", "help"]
        cells = [[getattr(finding, name) for name in headings] for finding in first]
        return by_rule + (table(caption, headings, cells) if first or self._given else "")


class _ResultsOfReading(_Results[Item]):
    @property
    def findings(self) -> list[Finding]:
        """What has been wrong in reading so far. An error means that something is left out."""
        return list(map(_finding, self._stream.findings()))


class Records(_ResultsOfReading[Record]):
    """Records, in the order of the input, as an iterator."""

    def __init__(self, stream: native.Stream, folder: str | None) -> None:
        super().__init__(stream, _values.record, folder)

    def to_pandas(self) -> DataFrame:
        """A row for each string of each statement, or for the statement if it has none.

        The columns are `record`, `resource`, `property`, `text`, `language`, `uri` and `scheme`.
        Properties and schemes have their usual prefixes. A resource without a URI is `_:` and its
        name within the record.
        """
        rows = [row for record in self._all() for row in _statement_rows(record)]
        from pandas import DataFrame

        columns = ["record", "resource", "property", "text", "language", "uri", "scheme"]
        return DataFrame(rows, columns=columns)

    def __repr__(self) -> str:
        return "<offprint.Records: an iterator of records>"

    def _repr_html_(self) -> str:
        caption, first = self._first("record")
        rows = [(one.id, "; ".join(one.values("title")), one.file, one.line) for one in first]
        return table(caption, ["id", "title", "file", "line"], rows)


def _statement_rows(record: Record) -> Iterator[tuple[str | None, ...]]:
    names = {one.id: one.uri for one in record.descriptions}
    for number, description in enumerate(record.descriptions, 1):
        resource = description.uri or f"_:{description.id or number}"
        for statement in description.statements:
            uri = statement.uri
            if uri is None and statement.reference is not None:
                uri = names.get(statement.reference) or f"_:{statement.reference}"
            name = native.compact(statement.property)
            strings: list[tuple[str | None, str | None, str | None]] = [*statement.strings]
            strings += [(one.content, None, None) for one in statement.representations]
            for text, language, scheme in strings or [(None, None, None)]:
                scheme = statement.scheme or scheme
                yield (
                    record.id,
                    resource,
                    name,
                    text,
                    language,
                    uri,
                    scheme and native.compact(scheme),
                )


class Answer(_ResultsOfReading[dict[str, Value]]):
    """The rows of the answer to a query, as an iterator of dictionaries.

    A value is an `IRI`, a `BlankNode`, a `Literal`, a plain string, a number, a boolean, or None.
    The answer to `ASK` has one row with the column `answer`, and is itself true or false.
    """

    columns: list[str]
    """The names of the variables, without `?`."""

    def __init__(self, columns: list[str], truth: bool | None, stream: native.Stream) -> None:
        super().__init__(stream, lambda row: dict(zip(columns, row)), None)
        self.columns = list(columns)
        self._read_ahead(1)
        self._is_true = bool(self._ahead) if truth is None else truth

    def __bool__(self) -> bool:
        """The answer to `ASK`, or else whether there is any row."""
        return self._is_true

    def to_pandas(self) -> DataFrame:
        """A column for each variable. Terms become plain strings, and decimals floats."""
        rows = [tuple(map(_plain, row.values())) for row in self._all()]
        return _frames.of_rows(rows, self.columns)

    def __repr__(self) -> str:
        return f"<offprint.Answer: an iterator of rows with {', '.join(self.columns)}>"

    def _repr_html_(self) -> str:
        caption, first = self._first("row")
        return table(caption, self.columns, [list(row.values()) for row in first])


def _plain(value: Value) -> Value:
    return str(value) if isinstance(value, str) else value
