"""`validate`, which takes and returns what `pyshacl.validate` does."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Literal, overload

from _offprint import native
from offprint._errors import OptionError, UnsupportedOptionError
from offprint._extras import require
from offprint._inputs import Copies, Input, Sorted, not_empty, sort

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.term import Identifier, Node

# The options of pySHACL's that Offprint lacks, each with what to do. They may be given as off.
_LACKING = {
    "check_dash_result": "compare the report with the expected one yourself",
    "debug": "the command's -v logs what is read",
    "do_owl_imports": "nothing is fetched, so give the imported files in a list with the shapes",
    "focus_nodes": "use sh:targetNode",
    "js": "SHACL-JS is not supported",
    "max_validation_depth": "recursion has no limit on its depth, and always ends",
    "meta_shacl": "ill-formed shapes that are in use are always refused",
    "sparql_mode": "use the command's `check --endpoint URL`",
    "use_shapes": "deactivate the other shapes, or use `offprint.check` with `only`",
}
# For each name that rdflib has for a syntax that Offprint reads, Offprint's own name.
_SYNTAXES = {
    "application/ld+json": "jsonld",
    "application/n-quads": "nquads",
    "application/n-triples": "ntriples",
    "application/rdf+xml": "rdfxml",
    "application/trig": "trig",
    "auto": None,
    "json-ld": "jsonld",
    "nquads": "nquads",
    "nt": "ntriples",
    "nt11": "ntriples",
    "ntriples": "ntriples",
    "text/turtle": "turtle",
    "trig": "trig",
    "ttl": "turtle",
    "turtle": "turtle",
    "xml": "rdfxml",
}


@overload
def validate(
    data_graph: Input,
    shapes: Input | None = None,
    *,
    serialize_report_graph: Literal[False] = False,
    **options: Any,
) -> tuple[bool, Graph, str]: ...


@overload
def validate(
    data_graph: Input,
    shapes: Input | None = None,
    *,
    serialize_report_graph: Literal[True] | str,
    **options: Any,
) -> tuple[bool, bytes, str]: ...


def validate(
    data_graph: Input,
    shapes: Input | None = None,
    *,
    shacl_graph: Input | None = None,
    ont_graph: Input | None = None,
    advanced: bool | None = False,
    iterate_rules: bool | None = None,
    inference: str | None = None,
    inplace: bool | None = False,
    abort_on_first: bool | None = False,
    allow_infos: bool | None = False,
    allow_warnings: bool | None = False,
    multi_data_graphs_mode: str | None = None,
    data_graph_format: str | None = None,
    shacl_graph_format: str | None = None,
    ont_graph_format: str | None = None,
    serialize_report_graph: bool | str = False,
    resolve: Copies = None,
    **others: object,
) -> tuple[bool, Any, str]:
    """Validates RDF with SHACL, in place of `pyshacl.validate`. It needs rdflib.

    Args:
        data_graph: An rdflib graph or dataset, a path, RDF as a string or bytes, an open file, or a
            list of them, which is validated as one graph.
        shapes: The shapes, in any of these forms. Without them, those in the data are used.
        shacl_graph: pySHACL's name for `shapes`.
        resolve: For the URL of a JSON-LD context, the path of a local copy. Nothing is fetched.

    The other options mean what they do in pySHACL. No settings file is read.

    Returns:
        Whether the data conforms, the validation report as an rdflib graph (or as bytes, with
        `serialize_report_graph`), and the report as text.

    Raises:
        UnsupportedOptionError: An option of pySHACL's that Offprint lacks is turned on.
        InputError: The data cannot be read.
        ShapesError: The shapes are ill-formed or hold no SHACL, or a query in them fails.
    """
    require("rdflib", "rdflib")
    abort_on_first = bool(others.pop("abort_on_error", False) or abort_on_first)
    _refuse(others)
    if shapes is not None and shacl_graph is not None:
        raise OptionError("shapes and shacl_graph are one option; give it once")
    if inference and inference not in ("none", "rdfs"):
        raise _lacking(f"inference={inference!r}", "run a reasoner first, or use 'rdfs'")
    if advanced and iterate_rules is not None and not iterate_rules:
        raise _lacking("iterate_rules=False", "rules are always repeated until they add nothing")
    if inplace and (advanced or inference == "rdfs" or ont_graph is not None):
        raise _lacking("inplace=True", "inferred triples are never added to your graph")
    if multi_data_graphs_mode not in (None, "combine"):
        raise _lacking(
            f"multi_data_graphs_mode={multi_data_graphs_mode!r}", "validate each in a loop"
        )
    syntax = _syntax("data_graph_format", data_graph_format)
    # The syntax of these is found from their content.
    _syntax("shacl_graph_format", shacl_graph_format)
    _syntax("ont_graph_format", ont_graph_format)

    data = not_empty("inputs", _sorted(data_graph))
    ontology = [] if ont_graph is None else not_empty("ont_graph", _sorted(ont_graph))
    # Beside files, graphs are mixed in as an ontology is.
    files = [one for one in data if one.kind != "graph"]
    ontology += [one for one in data if files and one.kind == "graph"]
    shapes = shacl_graph if shapes is None else shapes
    shapes_files = data if shapes is None else not_empty("shapes", _sorted(shapes))
    conforms, terms, triples, text = native.validate(
        {
            "inputs": files or data,
            "from_": syntax,
            "shapes": shapes_files,
            "ontology": ontology,
            "infer": ["rdfs"] * (inference == "rdfs") + ["rules"] * bool(advanced),
            "fail_on": "error" if allow_warnings else "warning" if allow_infos else "note",
            "abort_on_first": abort_on_first,
            "no_config": True,
            "resolve": None if resolve is None else dict(resolve),
        }
    )
    report = _report(terms, triples, _graphs(shapes_files))
    _restore_typed_strings(report, _graphs(data))
    _describe_blank_nodes(report, _graphs(data))
    if serialize_report_graph:
        syntax = serialize_report_graph if isinstance(serialize_report_graph, str) else "turtle"
        return conforms, report.serialize(format=syntax, encoding="utf-8"), text
    return conforms, report, text


def _lacking(option: str, advice: str) -> UnsupportedOptionError:
    return UnsupportedOptionError(f"Offprint lacks pySHACL's {option}: {advice}")


def _refuse(options: dict[str, object]) -> None:
    for name, value in options.items():
        if name not in _LACKING:
            raise UnsupportedOptionError(f"validate() has no option {name}")
        if value is not None and value is not False and value not in ([], ()):
            raise _lacking(name, _LACKING[name])


def _syntax(option: str, name: str | None) -> str | None:
    if name is not None and name not in _SYNTAXES:
        raise _lacking(f"{option}={name!r}", "parse it with rdflib first")
    return _SYNTAXES[name or "auto"]


def _sorted(given: Any) -> Iterator[Sorted]:
    """As `sort`, but a string may be RDF or a `file:` URL, and a file is read at once."""
    if isinstance(given, (list, tuple, set, frozenset)):
        for item in given:
            yield from _sorted(item)
        return
    if isinstance(given, str) and not os.path.exists(given):
        if given.lower().startswith(("http://", "https://")):
            raise _lacking("URL as a graph", "nothing is fetched, so parse it with rdflib first")
        if given.startswith("file:"):
            from urllib.parse import urlparse
            from urllib.request import url2pathname

            given = url2pathname(urlparse(given).path)
        elif "\n" in given or given.lstrip().upper().startswith((*"#@<{[", "_:", "PREFIX ")):
            given = io.StringIO(given)
    for one in sort(given):
        content: Any = one.content
        yield one._replace(kind="bytes", content=content.read()) if one.kind == "file" else one


def _graphs(inputs: Iterable[Sorted]) -> list[Any]:
    return [one.content for one in inputs if one.kind == "graph"]


def _report(
    terms: list[tuple[str, str, str | None, str | None]],
    triples: list[list[int]],
    shapes: list[Graph],
) -> Graph:
    from rdflib import SH, BNode, Graph, Literal, URIRef

    def node(kind: str, text: str, language: str | None, datatype: str | None) -> Identifier:
        if kind == "literal":
            return Literal(text, language, datatype, normalize=False)
        return URIRef(text) if kind == "iri" else BNode(text)

    report = Graph(bind_namespaces="core")
    report.bind("sh", SH)
    for graph in shapes:
        for prefix, namespace in graph.namespaces():
            report.bind(prefix, namespace)
    nodes = [node(*term) for term in terms]
    for subject, predicate, value in triples:
        report.store.add((nodes[subject], nodes[predicate], nodes[value]), report)
    return report


def _restore_typed_strings(report: Graph, data: list[Any]) -> None:
    """Gives `xsd:string` back to the literals that have it, since rdflib tells them apart."""
    from rdflib import SH, XSD, Literal, URIRef

    def is_stated(*pattern: Node | None) -> bool:
        return any(next(_find(graph, pattern), None) for graph in data)

    for field in (SH.value, SH.focusNode):
        for result, plain in list(report.subject_objects(field)):
            if not isinstance(plain, Literal) or plain.language or plain.datatype:
                continue
            path = report.value(result, SH.resultPath)
            is_direct = field == SH.value and isinstance(path, URIRef)
            start = (report.value(result, SH.focusNode), path) if is_direct else (None, None)
            typed = Literal(plain, datatype=XSD.string)
            if is_stated(*start, typed) and not is_stated(*start, plain):
                report.set((result, field, typed))


def _find(graph: Any, pattern: tuple[Node | None, ...]) -> Iterator[tuple[Node, ...]]:
    """The statements that match, in all graphs of a dataset."""
    yield from getattr(graph, "quads", graph.triples)(pattern)


def _describe_blank_nodes(report: Graph, data: list[Any]) -> None:
    """Copies what the data says of the blank nodes that results are about, as pySHACL does."""
    from rdflib import SH, BNode

    waiting = [*report.objects(None, SH.focusNode), *report.objects(None, SH.value)]
    described: set[Node] = set()
    while data and waiting:
        node = waiting.pop()
        if not isinstance(node, BNode) or node in described:
            continue
        described.add(node)
        for graph in data:
            for _, predicate, value, *_ in _find(graph, (node, None, None)):
                report.add((node, predicate, value))
                waiting.append(value)
