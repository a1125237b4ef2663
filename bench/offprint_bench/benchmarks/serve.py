"""`serve` under 64 clients, beside `oxigraph serve`, and during runaway queries."""

import re
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from pathlib import Path
from random import Random
from urllib.parse import quote

from .. import Bench, BenchError, Command, Table, megabytes, ratio, seconds
from ..corpus.works import FAMILY_NAMES, WORDS
from ..web import CLIENTS, Load, Server, serving, wait_until

#: Every title against every other, three times over. It needs little memory, and years.
RUNAWAY = """SELECT (COUNT(*) AS ?n) { ?a dc:title ?b . ?c dc:title ?d . ?e dc:title ?f .
    ?g dc:title ?h . ?i dc:title ?j FILTER (CONCAT(?b, ?d, ?f, ?h, ?j) = "") }"""
RUNAWAYS = 8
NTRIPLES = "application/n-triples"


def run(bench: Bench) -> Iterator[Table]:
    count, period = bench.size(100_000), max(3, bench.size(30))
    folder, oxigraph = bench.scratch("serve"), Path(sys.executable).with_name("oxigraph")
    repository, store = folder / "repository", folder / "oxigraph"
    bench.compare(
        Command([bench.offprint, "load", bench.response(count), "--repo", repository]),
        Command([oxigraph, "load", "--location", store, "--file", bench.rdf(count, "nq")]),
        Command([oxigraph, "optimize", "--location", store]),
        runs=1,
    )
    limit = ["--timeout", str(period / 3)]
    with serving([bench.offprint, "serve", "--repo", repository, *limit], folder) as server:
        pages = record_pages(server, count)
        loads = {
            "Record pages": server.load(pages, "text/html", period),
            "Records as Turtle": server.load(pages, "text/turtle", period),
        }
        with serving([oxigraph, "serve", "--location", store], folder) as peer:
            theirs = peer.load(graph_queries(peer, count), NTRIPLES, period)
        loads["`oxigraph serve`: a record's graph"] = theirs
        loads["Searches for two words"] = server.load(searches(server), "text/html", period)
        start = time.perf_counter()
        wait_until(lambda: server.get("/sparql?query=ASK%7B%7D")[0] == 200, 3600, "no index")
        indexing = time.perf_counter() - start
        loads[f"Record pages, beside {RUNAWAYS} runaway queries"] = besieged(server, pages, period)

    caption = (
        f"{count:,} SWAP records, {CLIENTS} clients for {period} s, no failed request. "
        f"The first SPARQL query, which comes before the last row, waited {seconds(indexing)} "
        "for the index:"
    )
    columns = ["Requests", "Per second", "/ Oxigraph", "99% within", "CPU time each"]
    table = Table(caption, [*columns, "Memory at a third", "at the end"])
    for name, load in loads.items():
        table.add(
            name,
            f"{load.per_second:,.0f}",
            ratio(load.per_second / theirs.per_second),
            seconds(load.slow_seconds),
            f"{load.cpu_seconds_each * 1000:.2f} ms",
            *map(megabytes, load.memory),
        )
    yield table


def record_pages(server: Server, count: int) -> list[str]:
    """The path of every record, in a random order."""
    index = server.get("/sitemap.xml")[1]
    sitemaps = [server.get(part)[1] for part in re.findall(r"/sitemap-\d+\.xml", index)] or [index]
    pages = re.findall(r"/records/\w+", "".join(sitemaps))
    if len(pages) != count or "citation_title" not in server.get(pages[-1])[1]:
        raise BenchError(f"the sitemaps lead to {len(pages)} records, not {count}")
    return Random(1).sample(pages, count)


def searches(server: Server) -> list[str]:
    """Every pair of the corpus's words and names, in a random order. Most match half the records.

    Only two words have been searched for before, so the time to read each of the others counts.
    """
    pairs = list(combinations(WORDS + FAMILY_NAMES, 2))
    if "/records/" not in server.get(f"/?q={WORDS[0]}+{WORDS[1]}")[1]:
        raise BenchError("a search for two common words finds nothing")
    Random(1).shuffle(pairs)
    return [f"/?q={quote(one)}+{quote(other)}" for one, other in pairs]


def graph_queries(peer: Server, count: int) -> list[str]:
    query = "CONSTRUCT { ?s ?p ?o } { GRAPH <oai:repo.example:%d> { ?s ?p ?o } }"
    paths = [f"/query?query={quote(query % n)}" for n in Random(1).sample(range(count), count)]
    if "ScholarlyWork" not in peer.get(paths[0], NTRIPLES)[1]:
        raise BenchError("oxigraph does not find the graph of a record")
    return paths


def besieged(server: Server, pages: list[str], period: int) -> Load:
    """Pages, while each of some other clients sends one runaway query after another."""
    end = time.monotonic() + period

    def run_away() -> None:
        while time.monotonic() < end:
            status, reason = server.get(f"/sparql?query={quote(RUNAWAY)}")
            if status != 503:
                raise BenchError(f"a runaway query got {status}: {reason}")

    def is_idle() -> bool:
        before = server.cpu_seconds()
        time.sleep(1)
        return server.cpu_seconds() - before < 0.02

    with ThreadPoolExecutor(RUNAWAYS) as pool:
        clients = [pool.submit(run_away) for _ in range(RUNAWAYS)]
        load = server.load(pages, "text/html", period)
        for client in clients:
            client.result()
    wait_until(is_idle, 10, "a query runs on after its limit")
    return load
