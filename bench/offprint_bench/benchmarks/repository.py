"""`load` beside `oxigraph load`, and queries on repositories of three sizes.

If OFFPRINT_ROCKSDB names a binary with the `rocksdb` feature, that build is measured too.
"""

import os
import shutil
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .. import Bench, BenchError, Command, Cost, Table, megabytes, ratio, seconds

ONE_RECORD = "SELECT ?s ?p ?o { GRAPH <oai:repo.example:1> { ?s ?p ?o } }"
ALL_WORKS = "SELECT (COUNT(*) AS ?n) { ?work a entity:ScholarlyWork ; dc:title ?title }"


def run(bench: Bench) -> Iterator[Table]:
    builds = {"default": bench.offprint}
    if rocksdb := os.environ.get("OFFPRINT_ROCKSDB"):
        builds["`rocksdb`"] = Path(rocksdb).resolve()
    folder = bench.scratch("repository")
    sizes = [bench.size(count) + 1 for count in (999, 9_999, 99_999)]
    repos = {(b, n): folder / f"{b.strip('`')}-{n}" for b in builds for n in sizes}

    def load(build: str, count: int) -> Command:
        repo = repos[build, count]
        argv: list[str | Path] = [builds[build], "load", bench.response(count), "--repo", repo]
        return Command(argv, prepare=partial(shutil.rmtree, repo, ignore_errors=True))

    most, store = sizes[-1], folder / "oxigraph"
    oxigraph = Path(sys.executable).with_name("oxigraph")
    peer = Command(
        [oxigraph, "load", "--location", store, "--file", bench.rdf(most, "nq")],
        prepare=partial(shutil.rmtree, store, ignore_errors=True),
    )
    costs = bench.compare(peer, *(load(build, most) for build in builds))
    table = Table(
        f"Loading {most:,} SWAP records, from XML with checking, and from N-Quads without:",
        ["Command", "Time", "CPU time", "Time / Oxigraph", "Peak memory", "On disk"],
    )
    names = ["`oxigraph load`", *(f"`offprint load`, {build} build" for build in builds)]
    folders = [store, *(repos[build, most] for build in builds)]
    for name, cost, made in zip(names, costs, folders, strict=True):
        if made != store and not cost.output.read_text().startswith(f"{most} added"):
            raise BenchError(f"{name} says {cost.output.read_text()}")
        table.add(
            name,
            seconds(cost.seconds),
            seconds(cost.cpu_seconds),
            ratio(cost.seconds / costs[0].seconds),
            megabytes(cost.peak_bytes),
            megabytes(sum(file.stat().st_size for file in made.rglob("*"))),
        )
    yield table

    bench.compare(*(load(build, count) for build in builds for count in sizes[:-1]), runs=1)
    yield queries(bench, builds, repos)
    shutil.rmtree(folder)


def queries(bench: Bench, builds: dict[str, Path], repos: dict[tuple[str, int], Path]) -> Table:
    table = Table(
        "`offprint query --repo`, from the start of the process to its end:",
        ["Build", "Records", "One record", "Peak memory", "Count of all works", "Peak memory"],
    )
    answers: dict[tuple[str, int], set[str]] = {}
    for (build, count), repo in repos.items():
        commands = [
            Command([builds[build], "query", query, "--repo", repo])
            for query in (ONE_RECORD, ALL_WORKS)
        ]
        # A query on disk takes milliseconds, and needs more runs for a steady median.
        one, every = bench.compare(*commands, runs=None if build == "default" else 7 * bench.runs)
        answers.setdefault((ONE_RECORD, 0), set()).add(str(len(rows(one))))
        answers.setdefault((ALL_WORKS, count), set()).add(rows(every)[0])
        figures = [[seconds(cost.seconds), megabytes(cost.peak_bytes)] for cost in (one, every)]
        table.add(build, f"{count:,}", *figures[0], *figures[1])
    if any(len(found) > 1 or found == {"0"} for found in answers.values()):
        raise BenchError(f"the answers are empty or differ: {answers}")
    return table


def rows(cost: Cost) -> list[str]:
    return cost.output.read_text().splitlines()[1:]
