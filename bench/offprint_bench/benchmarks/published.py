"""Published shapes on copies of their own example data, beside the validators on PyPI.

The files are other people's, so it runs only if OFFPRINT_TEST_DATA names their folder.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import Bench, BenchError, Table, megabytes, ratio, seconds, validators

TRIPLES = 500_000
DCAT_CONTEXT = (
    "https://semiceu.github.io/uri.semic.eu-generated/DCAT-AP/releases/3.0.0"
    "/html/examples/context.jsonld=dcat-ap/context.jsonld"
)


@dataclass(frozen=True)
class Pair:
    name: str
    shapes: str
    data: str
    #: How many results pySHACL has for one copy of the data.
    results: int


PAIRS = [
    Pair(
        "DCAT-AP 3",
        "dcat-ap/dcat-ap-SHACL.ttl",
        "dcat-ap/example-bee-population-dataset-series-gea-nha.jsonld",
        9,
    ),
    Pair(
        "Science on schema.org",
        "science-on-schema/soso_common_v1.2.3.ttl",
        "science-on-schema/full.jsonld",
        0,
    ),
    Pair("Brick", "brick/root_class_shapes.ttl", "brick/soda_brick.ttl", 0),
]


def run(bench: Bench) -> Iterator[Table]:
    if "OFFPRINT_TEST_DATA" not in os.environ:
        print("skipping the published shapes: OFFPRINT_TEST_DATA is not set", file=sys.stderr)
        return
    folder = Path(os.environ["OFFPRINT_TEST_DATA"]).resolve() / "shacl-real"
    for pair in PAIRS:
        yield race(bench, folder, pair)


def race(bench: Bench, folder: Path, pair: Pair) -> Table:
    triples = example(bench, folder, pair)
    copies = max(1, bench.size(TRIPLES) // len(triples))
    name = f"{Path(pair.data).stem}-{copies}.nt"
    data = bench.cached(name, lambda path: write_copies(path, triples, copies))
    shapes = folder / pair.shapes
    runners = [validators.offprint(bench.offprint, shapes, data)]
    runners += [validators.peer(package, shapes, data) for package in ["shacl-rust", "shacl"]]
    costs = bench.compare(*(runner.command for runner in runners))
    if runners[0].count(costs[0]) != copies * pair.results:
        raise BenchError(f"{pair.name} does not give {copies * pair.results} results")
    table = Table(
        f"{pair.name}, {copies * len(triples):,} triples ({megabytes(data.stat().st_size)}):",
        ["Validator", "Results", "Time", "CPU time", "Peak memory", "Time / ours", "Memory / ours"],
    )
    for runner, cost in zip(runners, costs, strict=True):
        table.add(
            runner.name,
            f"{runner.count(cost):,}",
            seconds(cost.seconds),
            seconds(cost.cpu_seconds),
            megabytes(cost.peak_bytes),
            ratio(cost.seconds / costs[0].seconds),
            ratio(cost.peak_bytes / costs[0].peak_bytes),
        )
    return table


def example(bench: Bench, folder: Path, pair: Pair) -> list[list[str]]:
    """The distinct triples of the data, each as its three terms in N-Triples."""
    convert = [str(bench.offprint), "convert", pair.data, "--plain", "--to", "ntriples"]
    done = subprocess.run(
        [*convert, "--resolve", DCAT_CONTEXT], cwd=folder, capture_output=True, check=False
    )
    if done.returncode != 0:
        raise BenchError(f"{pair.data} cannot be converted: {done.stderr.decode()}")
    lines = dict.fromkeys(done.stdout.splitlines())
    return [line.decode().removesuffix(" .").split(" ", 2) for line in lines]


def write_copies(path: Path, triples: list[list[str]], copies: int) -> None:
    """Writes the triples again and again, each time with other names for their subjects."""
    subjects = {subject for subject, _, _ in triples}

    def renamed(term: str, copy: int) -> str:
        if term.startswith("_:"):
            return f"{term}-{copy}"
        return f"{term[:-1]}-{copy}>" if term in subjects else term

    with path.open("w", encoding="utf-8") as file:
        for copy in range(copies):
            file.writelines(f"{renamed(s, copy)} {p} {renamed(o, copy)} .\n" for s, p, o in triples)
