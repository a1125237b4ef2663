"""Check, fix, convert and query scholarly Dublin Core metadata.

    import offprint

    for finding in offprint.check("export.csv", profile="openaire-4"):
        print(finding.line, finding.rule, finding.message)

An input is a path, bytes, an open file, a pandas DataFrame, an rdflib graph, a `Repository`, the
address of an OAI-PMH provider, or a list. Options have the names that the command gives them, with
`_` for `-`, and `with_`, `from_` and `as_` for the three that Python reserves.

`offprint.spark` does the same for the cells of a Spark DataFrame.
"""

from _offprint.native import VERSION as __version__
from offprint._errors import (
    Error,
    InputError,
    OffprintWarning,
    OptionError,
    OutputError,
    QueryError,
    RepositoryError,
    ServerError,
    ShapesError,
    UnsupportedOptionError,
)
from offprint._operations import check, convert, fix, query, read
from offprint._outcomes import Converted, Fixed, Harvested, Loaded, Loss, Removed
from offprint._pyshacl import validate
from offprint._repository import Repository
from offprint._results import Answer, Records, Report, Summary
from offprint._values import (
    IRI,
    BlankNode,
    Description,
    Finding,
    Literal,
    Record,
    Representation,
    Statement,
    ValueString,
)

__all__ = [
    "IRI",
    "Answer",
    "BlankNode",
    "Converted",
    "Description",
    "Error",
    "Finding",
    "Fixed",
    "Harvested",
    "InputError",
    "Literal",
    "Loaded",
    "Loss",
    "OffprintWarning",
    "OptionError",
    "OutputError",
    "QueryError",
    "Record",
    "Records",
    "Removed",
    "Report",
    "Repository",
    "RepositoryError",
    "Representation",
    "ServerError",
    "ShapesError",
    "Statement",
    "Summary",
    "UnsupportedOptionError",
    "ValueString",
    "__version__",
    "check",
    "convert",
    "fix",
    "query",
    "read",
    "validate",
]
