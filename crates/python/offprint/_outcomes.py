"""What fixing, converting, loading, harvesting and removing have done."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from _offprint import native
from offprint._errors import Error
from offprint._values import Finding


class Loss(NamedTuple):
    """Something that a profile or a syntax had no room for."""

    property: str | None
    """The URI of the property that it concerns."""
    what: str
    times: int


@dataclass(frozen=True)
class _Outcome:
    findings: list[Finding] = field(repr=False)
    """What was wrong on the way. An error means that something is left out."""


@dataclass(frozen=True)
class _OutcomeWithContent(_Outcome):
    content: bytes | None = field(repr=False)
    """The bytes of the result, unless it was written to files. If you gave text, take `text`."""

    @property
    def text(self) -> str:
        """The content as a string."""
        if self.content is None:
            raise Error("there is no text, since the result was written to files")
        if self.content.startswith((b"PK\x03\x04", b"\x1f\x8b")):
            raise Error("the result is a workbook or an archive; its bytes are in `.content`")
        return native.decode(self.content)


@dataclass(frozen=True)
class Fixed(_OutcomeWithContent):
    """What `fix` has done. `content` and `text` hold the fixed file, or the diff."""

    records: int
    changed: int
    """How many of the records have changed."""
    fixed: dict[str, int]
    """How many findings of each rule have gone."""
    left: dict[str, int]
    """How many findings of each severity remain."""
    written: list[Path]
    """The files that have changed and were written."""
    skipped: list[str]
    """The files that cannot be edited."""


@dataclass(frozen=True)
class Converted(_OutcomeWithContent):
    """What `convert` has done. `content` and `text` hold the document, if there was no `output`."""

    format: str
    records: int
    fixes: int
    losses: list[Loss]
    missing: dict[str, int]
    """For each element that the format demands, how many records have nothing for it."""


@dataclass(frozen=True)
class Loaded(_Outcome):
    """How many records a load has dealt with, by what became of them."""

    added: int
    changed: int
    unchanged: int
    refused: int
    """Those that were not stored. `findings` says why."""
    removed: int
    invalid: int
    """Those that were stored with an error."""
    fixed: int


@dataclass(frozen=True)
class Harvested(Loaded):
    """What a harvest has done."""

    is_incomplete: bool
    """Whether it left out a format that failed, or could not prune as it was asked to."""
    vanished: list[str]
    """The identifiers of the records that the source no longer has. Only `all` finds them."""


@dataclass(frozen=True)
class Removed:
    """What a removal has done."""

    records: int
    unknown: list[str]
    """The identifiers that the repository has never had."""


def typed(fields: dict[str, Any]) -> dict[str, Any]:
    """The fields that the native module has given, with their tuples named."""
    fields["findings"] = list(map(Finding._make, fields["findings"]))
    if "losses" in fields:
        fields["losses"] = list(map(Loss._make, fields["losses"]))
    return fields
