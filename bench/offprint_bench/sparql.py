"""The queries of the benchmarks, and a way to ask an endpoint."""

import time
from urllib.parse import quote

from .measure import BenchError
from .web import Server

PREFIXES = """
PREFIX dc: <http://purl.org/dc/elements/1.1/>
PREFIX dcterms: <http://purl.org/dc/terms/>
PREFIX eprint: <http://purl.org/eprint/terms/>
PREFIX entity: <http://purl.org/eprint/entityType/>
PREFIX foaf: <http://xmlns.com/foaf/0.1/>
"""
ONE_WORK = "SELECT ?s ?p ?o { GRAPH <oai:repo.example:1> { ?s ?p ?o } }"

ANALYTIC = {
    "`COUNT` of a class": "SELECT (COUNT(*) AS ?n) { ?work a entity:ScholarlyWork }",
    "A join, grouped by status": """SELECT ?status (COUNT(*) AS ?n)
        { ?work eprint:isExpressedAs ?version . ?version eprint:status ?status }
        GROUP BY ?status ORDER BY ?status""",
    "`CONTAINS` over all titles": """SELECT (COUNT(*) AS ?n)
        { ?work dc:title ?title FILTER CONTAINS(?title, "ar") }""",
    "The 20 most frequent authors": """SELECT ?author (COUNT(*) AS ?n)
        { ?work dc:creator ?author . ?author foaf:family_name ?name }
        GROUP BY ?author ORDER BY DESC(?n) ?author LIMIT 20""",
    "`OPTIONAL`, `ORDER BY` title, `LIMIT 20`": """SELECT ?work ?title ?grant
        { ?work a entity:ScholarlyWork ; dc:title ?title
          OPTIONAL { ?work eprint:grantNumber ?grant } }
        ORDER BY ?title ?work LIMIT 20""",
    "Triples counted by property": """SELECT ?property (COUNT(*) AS ?n) { ?s ?property ?o }
        GROUP BY ?property ORDER BY ?property""",
    # With both patterns in one group, Oxigraph does not finish.
    "`FILTER NOT EXISTS` around an `EXISTS`": """SELECT (COUNT(*) AS ?n) {
        ?work a entity:ScholarlyWork
        FILTER NOT EXISTS { ?work eprint:isExpressedAs ?version FILTER EXISTS {
          ?version eprint:status <http://purl.org/eprint/status/PeerReviewed> } } }""",
}

#: Each group holds a pattern that shares a variable with the rest, and one that does not.
GROUPS = {
    "NOT EXISTS": "FILTER NOT EXISTS {{ {} }}",
    "MINUS": "MINUS {{ {} }}",
    "OPTIONAL": "OPTIONAL {{ {} }}",
    "UNION": "{{ {} }} UNION {{ ?work eprint:grantNumber ?grant }}",
}
SHARING = "?work eprint:isExpressedAs ?version"
APART = "?version eprint:status <http://purl.org/eprint/status/PeerReviewed>"


def correlated(group: str, sharing_first: bool) -> str:
    patterns = (SHARING, APART) if sharing_first else (APART, SHARING)
    inner = GROUPS[group].format(" . ".join(patterns))
    return f"SELECT (COUNT(*) AS ?n) {{ ?work a entity:ScholarlyWork {inner} }}"


def ask(server: Server, path: str, query: str) -> tuple[float, list[str]]:
    """The seconds that an answer took, and its rows."""
    start = time.perf_counter()
    status, body = server.get(f"{path}?query={quote(PREFIXES + query)}", "text/csv")
    elapsed = time.perf_counter() - start
    rows = body.splitlines()[1:]
    if status != 200 or rows in ([], ["0"]):
        raise BenchError(f"{server.address} answers {status} {body[:200]!r} to {query}")
    return elapsed, rows
