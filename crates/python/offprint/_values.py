"""Findings, records and the terms of RDF."""

from __future__ import annotations

from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import Any, Callable, NamedTuple, Optional, Union

from _offprint import native
from offprint._errors import OptionError


class Finding(NamedTuple):
    """One fault, with the fields of the command's JSON report. Later versions may add fields."""

    rule: str
    """The id of the rule, such as `dc/invalid-date`."""
    severity: str
    """`error`, `warning` or `note`."""
    message: str
    """What is wrong."""
    help: str | None
    """What to do about it."""
    file: str | None
    line: int | None
    column: int | None
    record: str | None
    """The identifier of the record."""
    profile: str | None
    """What the record was checked against."""
    focus: str | None
    """The resource that is at fault."""
    property: str | None
    value: str | None
    fix: str | None
    """`safe` or `unsafe`, if Offprint can fix it."""
    row: int | None
    """In a table, the number of the row that a spreadsheet shows."""
    heading: str | None
    """In a table, the heading of the column."""

    def __str__(self) -> str:
        parts = (self.file or self.record, self.line, self.column)
        place = ":".join(str(part) for part in parts if part is not None)
        return f"{place}{': ' if place else ''}{self.severity}[{self.rule}]: {self.message}"


class ValueString(NamedTuple):
    """A literal, or a string that names a value."""

    text: str
    language: str | None
    scheme: str | None
    """The URI of its syntax encoding scheme, such as that of W3CDTF."""


class Representation(NamedTuple):
    """A value that is given as data, and not as a string."""

    kind: str
    """`xml`, `base64` or `uri`."""
    content: str
    media_type: str | None


class Statement(NamedTuple):
    """A property with its value."""

    property: str
    """The URI of the property."""
    strings: tuple[ValueString, ...]
    uri: str | None
    """The URI of the value."""
    reference: str | None
    """The `id` of the description that describes the value."""
    scheme: str | None
    """The URI of the vocabulary that the value is from."""
    representations: tuple[Representation, ...]
    is_private: bool
    """Whether the source marks it as not for publication."""


class Description(NamedTuple):
    """The statements about one resource."""

    uri: str | None
    id: str | None
    """Its name within the record."""
    statements: tuple[Statement, ...]


class Record(NamedTuple):
    """One description set, with its identifier and its place in the source."""

    id: str
    syntax: str | None
    file: str | None
    line: int | None
    datestamp: str | None
    """From its OAI-PMH header."""
    sets: tuple[str, ...]
    """From its OAI-PMH header."""
    descriptions: tuple[Description, ...]

    def values(self, property: str) -> list[str]:
        """The first string, or else the URI, of each value of a property, in any description.

        The property is a URI, a prefixed name such as `dc:title`, or a bare name such as `title`,
        which stands for that name under any prefix.
        """
        if "." in property and ":" not in property:
            raise OptionError(f"{property} is a heading; name the property, such as dc:title")
        found = []
        for description in self.descriptions:
            for statement in description.statements:
                name = native.compact(statement.property)
                if property in (statement.property, name, name.partition(":")[2]):
                    found.append(statement.strings[0].text if statement.strings else statement.uri)
        return [value for value in found if value is not None]


def record(fields: tuple[Any, ...]) -> Record:
    """The record that the native module has given as nested tuples."""
    descriptions = [
        Description(uri, name, tuple(map(_statement, statements)))
        for uri, name, statements in fields[-1]
    ]
    return Record._make((*fields[:-1], tuple(descriptions)))


def _statement(fields: tuple[Any, ...]) -> Statement:
    name, strings, uri, reference, scheme, representations, is_private = fields
    strings = tuple(map(ValueString._make, strings))
    representations = tuple(map(Representation._make, representations))
    return Statement(name, strings, uri, reference, scheme, representations, is_private)


class IRI(str):
    """The name of a resource."""

    __slots__ = ()


class BlankNode(str):
    """A resource without a name, as `_:` and a label."""

    __slots__ = ()


class Literal(str):
    """Text with a language or a datatype. It is equal to any string with the same text."""

    __slots__ = ("datatype", "language")

    language: str | None
    datatype: str | None


Value = Optional[Union[IRI, BlankNode, Literal, str, bool, int, float, Decimal]]

_XSD = "http://www.w3.org/2001/XMLSchema#"
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_NUMBERS: dict[str, Callable[[str], Value]] = {
    f"{_XSD}boolean": _BOOLEANS.__getitem__,
    f"{_XSD}integer": int,
    f"{_XSD}decimal": Decimal,
    f"{_XSD}float": float,
    f"{_XSD}double": float,
}


def typed(text: str, datatype: str) -> Value:
    """The value of a literal with a datatype. An ill-formed number stays text."""
    if datatype in _NUMBERS and text.isascii() and "_" not in text:
        with suppress(KeyError, ValueError, InvalidOperation):
            return _NUMBERS[datatype](text)
    literal = Literal(text)
    literal.language, literal.datatype = None, datatype
    return literal
