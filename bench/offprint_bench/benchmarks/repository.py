"""`load` and SPARQL over a repository, beside Oxigraph on disk."""

import shutil
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

from .. import Bench, BenchError, Command, Table, megabytes, ratio, seconds
from ..loading import OXIGRAPH, load, load_oxigraph, on_disk, one_work, require_added
from ..sparql import ANALYTIC, GROUPS, ONE_WORK, ask, correlated
from ..web import Server, serving

#: How often each query is asked, after once to warm the caches.
REPEATS = 3


def run(bench: Bench) -> Iterator[Table]:
    folder = bench.scratch("repository")
    most = bench.size(99_999) + 1
    repositories = {count: folder / str(count) for count in (most // 10, most)}
    yield loading(bench, most, repositories[most], folder / "quads")
    bench.compare(load(bench, most // 10, repositories[most // 10]), runs=1)
    yield one_work(bench, repositories)

    # Oxigraph is fastest on one default graph, and its union of graphs would repeat triples.
    store = folder / "triples"
    optimise = Command([OXIGRAPH, "optimize", "--location", store])
    bench.compare(load_oxigraph(bench.rdf(most, "nt"), store), optimise, runs=1)
    start = time.perf_counter()
    with serving([bench.offprint, "serve", "--repo", repositories[most]], folder) as large:
        ask(large, "/sparql", ONE_WORK)
        first_answer = time.perf_counter() - start
        first_memory = large.memory()
        with serving([OXIGRAPH, "serve-read-only", "--location", store], folder) as peer:
            yield analytic(large, peer, most)
        with serving(
            [bench.offprint, "serve", "--repo", repositories[most // 10]], folder
        ) as small:
            yield growth(small, large, most)
        table = Table("`offprint serve`:", ["", "Time", "Its own memory"])
        table.add(
            "From its start to the first answer", seconds(first_answer), megabytes(first_memory)
        )
        table.add("After all the queries above", "", megabytes(large.memory()))
        yield table
    shutil.rmtree(folder)


def loading(bench: Bench, count: int, repository: Path, store: Path) -> Table:
    theirs, ours = bench.compare(
        load_oxigraph(bench.rdf(count, "nq"), store), load(bench, count, repository)
    )
    require_added(ours, count)
    table = Table(
        f"Loading {count:,} SWAP records into an index of quads, a named graph each:",
        ["Command", "Time", "CPU time", "Time / Oxigraph", "Peak memory", "On disk"],
    )
    for name, cost, made in [
        ("`oxigraph load`, from N-Quads", theirs, store),
        ("`offprint load`, from XML, with checking", ours, repository),
    ]:
        table.add(
            name,
            seconds(cost.seconds),
            seconds(cost.cpu_seconds),
            ratio(cost.seconds / theirs.seconds),
            megabytes(cost.peak_bytes),
            on_disk(made),
        )
    return table


def timed(server: Server, path: str, query: str) -> tuple[float, list[str]]:
    _, rows = ask(server, path, query)
    return statistics.median(ask(server, path, query)[0] for _ in range(REPEATS)), rows


def analytic(server: Server, peer: Server, count: int) -> Table:
    table = Table(
        f"Queries through the endpoint on {count:,} records. Both give the same rows:",
        ["Query", "Offprint", "Oxigraph", "Times as fast"],
    )
    speeds = []
    for name, query in ANALYTIC.items():
        ours, our_rows = timed(server, "/sparql", query)
        theirs, their_rows = timed(peer, "/query", query)
        if our_rows != their_rows:
            raise BenchError(f"{name}: {our_rows} is not {their_rows}")
        speeds.append(theirs / ours)
        table.add(name, seconds(ours), seconds(theirs), ratio(speeds[-1]))
    table.add("Geometric mean", "", "", ratio(statistics.geometric_mean(speeds)))
    return table


def growth(small: Server, large: Server, count: int) -> Table:
    table = Table(
        "A group of two patterns, of which the first or the second shares an outer variable:",
        ["Group", "Shared", f"{count // 10:,} records", f"{count:,} records", "Ratio"],
    )
    for group in GROUPS:
        answers = set()
        for sharing_first in (True, False):
            query = correlated(group, sharing_first)
            few, _ = timed(small, "/sparql", query)
            many, rows = timed(large, "/sparql", query)
            answers.add(rows[0])
            place = "first" if sharing_first else "second"
            table.add(f"`{group}`", place, seconds(few), seconds(many), ratio(many / few))
        if len(answers) > 1:
            raise BenchError(f"the order of the patterns changes the answer of {group}: {answers}")
    return table
