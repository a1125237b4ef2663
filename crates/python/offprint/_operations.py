"""Checking, fixing, converting, querying and reading.

Each function hands its arguments to the native module by their names.
"""

from __future__ import annotations

from _offprint import native
from offprint._inputs import Copies, Input, Names, Output, Path, arguments, working_folder
from offprint._messages import warn
from offprint._outcomes import Converted, Fixed, typed
from offprint._results import Answer, Records, Report


def check(
    *inputs: Input,
    profile: str | None = None,
    shapes: Input | None = None,
    infer: Names = None,
    with_: Names = None,
    ignore: Names = None,
    only: Names = None,
    merge: bool = False,
    ontology: Input | None = None,
    fail_on: str = "error",
    output: Output | None = None,
    format: str | None = None,
    notes: bool = False,
    all: bool = False,
    from_: str | None = None,
    resolve: Copies = None,
    config: Path | None = None,
    no_config: bool = False,
    set: str | None = None,
    prefix: str | None = None,
    limit: int | None = None,
    timeout: float | None = None,
    retries: int | None = None,
) -> Report:
    """Says what is wrong with records, and on which line.

    Args:
        inputs: Paths of files, folders, zips or gzips; bytes; open files; DataFrames; or lists of
            them. Or else rdflib graphs, one `Repository`, or the address of one OAI-PMH provider.
        profile: A built-in profile, such as `openaire-4`. By default each record's terms decide.
        shapes: Your own profile, as SHACL or as a DCTAP table. Without `profile` it replaces the
            built-in one.
        infer: `rdfs`, `rules` or both: what is inferred before `shapes` are applied.
        with_: Further sets of rules: `quality`, `duplicates`, `plan-s`.
        ignore: Rules to leave out, each by its id or by either half of it.
        only: The only rules to report.
        merge: Validate all inputs together as one data graph. Needs `shapes`.
        ontology: Triples that `shapes` see as a part of each input.
        fail_on: The severity from which a finding makes `is_valid` false.
        output: A path or an open file to write a report to as well. The call then waits for the
            end of the check, and keeps all findings.
        format: The format of that report, such as `html` or `sarif`, if not that of its extension.
        notes: Show the notes in a text report.
        all: Show every finding in a text report, which otherwise groups a fault that repeats.
        from_: The format of the input, if its content should not decide.
        resolve: For the URL of a JSON-LD context or an `owl:imports`, the path of a local copy.
        config: The settings file. By default it is `offprint.toml`, here or in a folder above.
        no_config: Read no settings file.
        set: At an OAI-PMH address, read only this set.
        prefix: The metadata format to ask for there.
        limit: Stop after so many records there.
        timeout: The longest wait for one response, in seconds.
        retries: How often a failed request is tried again.

    Returns:
        An iterator of findings. A record that cannot be read is a finding too.

    Raises:
        InputError: An input is missing. Or, from the iterator: no input holds any record.
        OptionError: An option is wrong.
        ShapesError: The shapes cannot be used.
    """
    taken = arguments(locals())
    report = Report(native.check(taken), working_folder(taken))
    if output is not None:
        report._read_ahead()
    return report


def fix(
    *inputs: Input,
    diff: bool = False,
    unsafe: bool = False,
    output: Path | None = None,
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
) -> Fixed:
    """Fixes XML, DC-Text and tables, changing only the bytes that must change.

    Files that are given by their paths are changed in place, as by the command. Bytes or an open
    file are left alone, and the fixed copy is the `content` and the `text` of the result.

    Args:
        diff: Change nothing, and give the changes as the `text` of the result.
        unsafe: Make the good guesses too, which a person should look at.
        output: Write the files to this folder, and leave the originals.

    The other options are those of `check`.

    Raises:
        InputError: An input is missing, or none holds a record that can be edited.
        OutputError: A file could not be replaced. It is as it was, and the others are fixed.
    """
    fixed = Fixed(**typed(native.fix(arguments(locals()))))
    if fixed.skipped:
        warn(f"{fixed.skipped[0]} cannot be edited; `.skipped` of the result lists such files")
    return fixed


def convert(
    *inputs: Input,
    to: str | None = None,
    output: Output | None = None,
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
    set: str | None = None,
    prefix: str | None = None,
    limit: int | None = None,
    timeout: float | None = None,
    retries: int | None = None,
) -> Converted:
    """Writes records as RDF, or in another syntax.

    Args:
        to: The syntax, such as `turtle`, `jsonld`, `csv` or `bibtex`, if not that of the extension
            of `output`.
        output: A path or an open file, or a folder to get a file for each record. Without it, the
            document is the `content` and the `text` of the result.
        as_: Describe each record under another profile, such as `swap` or `schema-org`.
        copies: In Simple DC, add a record for each copy of a SWAP work.
        plain: Write DC-RDF and nothing else.
        base: In RDF, give entities that have no URI stable IRIs under this one.
        fix: Apply the safe fixes on the way. The input is not changed.
        unsafe: With `fix`, also apply the fixes that guess.

    The other options are those of `check`. Those that choose rules need `fix`.

    Warns:
        OffprintWarning: A record could not be read, or the syntax had no room for something.
    """
    converted = Converted(**typed(native.convert(arguments(locals()))))
    if converted.losses:
        warn(
            f"not everything was carried into {converted.format}; `.losses` of the result says what"
        )
    return converted


def query(
    query: str,
    *inputs: Input,
    as_: str | None = None,
    from_: str | None = None,
    resolve: Copies = None,
    config: Path | None = None,
    no_config: bool = False,
) -> Answer:
    """Answers a SPARQL query. Each record is a named graph, and the default graph their merge.

    Args:
        query: SPARQL, `@` and a path, or the name of a saved query. The usual prefixes need no
            declaration.
        as_: `swap` lifts flat records to works with their versions, files and people.

    The other options are those of `check`.

    Raises:
        QueryError: The query is no SPARQL, is refused, or has failed.
    """
    return Answer(*native.query(arguments(locals())))


def read(
    *inputs: Input,
    as_: str | None = None,
    from_: str | None = None,
    resolve: Copies = None,
    config: Path | None = None,
    no_config: bool = False,
    set: str | None = None,
    prefix: str | None = None,
    limit: int | None = None,
    timeout: float | None = None,
    retries: int | None = None,
) -> Records:
    """Reads records in any syntax. The options are those of `check` and `query`.

    Warns:
        OffprintWarning: A record could not be read. The others follow.
    """
    taken = arguments(locals())
    return Records(native.read(taken), working_folder(taken))
