"""Plain SHACL validation of one N-Triples file, beside the validators on PyPI."""

from collections.abc import Iterator

from .. import Bench, BenchError, Table, corpus, megabytes, ratio, seconds, validators
from ..bench import ROOT

SHAPES = ROOT / "bench" / "shapes" / "repository.ttl"


def run(bench: Bench) -> Iterator[Table]:
    yield race(bench, bench.size(20_000), ["shacl-rust", "shacl"])
    yield race(bench, bench.size(2_000), ["pyshacl"])


def race(bench: Bench, records: int, packages: list[str]) -> Table:
    data = bench.rdf(records)
    runners = [validators.offprint(bench.offprint, SHAPES, data)]
    runners += [validators.peer(package, SHAPES, data) for package in packages]
    costs = bench.compare(*(runner.command for runner in runners))
    planted = corpus.EPDCX.planted(records).total()
    with data.open("rb") as lines:
        triples = sum(1 for _ in lines)
    table = Table(
        f"{triples:,} triples ({megabytes(data.stat().st_size)}), {planted:,} results from each:",
        ["Validator", "Time", "CPU time", "Peak memory", "Time / ours", "Memory / ours"],
    )
    for runner, cost in zip(runners, costs, strict=True):
        if runner.count(cost) != planted:
            raise BenchError(f"{runner.name} has {runner.count(cost)} results, not {planted}")
        table.add(
            runner.name,
            seconds(cost.seconds),
            seconds(cost.cpu_seconds),
            megabytes(cost.peak_bytes),
            ratio(cost.seconds / costs[0].seconds),
            ratio(cost.peak_bytes / costs[0].peak_bytes),
        )
    return table
