"""Why an operation could not be done. What is wrong with a record is a finding instead."""

from __future__ import annotations


class Error(Exception):
    """The base of all of Offprint's exceptions.

    `file`, `line` and `column` say where the fault is, as far as that is known.
    """

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.column = column


class InputError(Error):
    """An input is missing, cannot be read, or holds no record at all."""


class OutputError(Error):
    """An output cannot be written."""


class OptionError(Error, ValueError):
    """An option or a settings file is wrong, or two options contradict each other."""


class UnsupportedOptionError(OptionError, NotImplementedError):
    """`validate` was given an option of pySHACL's that Offprint lacks."""


class ShapesError(Error):
    """Shapes or an ontology cannot be used, or a query in the shapes has failed."""


class QueryError(Error):
    """A query is no SPARQL, is refused, or has failed."""


class RepositoryError(Error):
    """A repository cannot be opened or written."""


class ServerError(Error):
    """An OAI-PMH provider keeps failing, or breaks the protocol."""


class OffprintWarning(UserWarning):
    """Something was left out, or looks like a slip, and the operation went on."""


# Tracebacks name a class by its module.
for _class in [Error, *Error.__subclasses__(), UnsupportedOptionError, OffprintWarning]:
    _class.__module__ = "offprint"
