"""The memory of `check` on RDF, and of `publish`, for ten times the records."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from .. import Bench, BenchError, Command, Cost, Table, megabytes, ratio, seconds
from ..validators import findings

SYNTAXES = {"N-Quads": "nq", "Turtle": "ttl", "JSON-LD": "jsonld"}


def run(bench: Bench) -> Iterator[Table]:
    few, many = bench.size(2_000), bench.size(20_000)
    jobs: dict[str, Callable[[int], Cost]] = {
        f"`check`, {name}": partial(check, bench, extension) for name, extension in SYNTAXES.items()
    }
    jobs["`publish`, N-Quads"] = lambda count: publish(bench, count, bench.rdf(count, "nq"))
    jobs["`publish --repo`"] = lambda count: publish(bench, count, "--repo", load(bench, count))

    columns = ["Command", "Time", "Peak memory", f"on {few:,} records", "Memory / that"]
    table = Table(f"{many:,} SWAP records:", columns)
    for name, job in jobs.items():
        small, large = job(few), job(many)
        table.add(
            name,
            seconds(large.seconds),
            megabytes(large.peak_bytes),
            megabytes(small.peak_bytes),
            ratio(large.peak_bytes / small.peak_bytes),
        )
    yield table


def check(bench: Bench, extension: str, count: int) -> Cost:
    """Checks the records in one syntax, which must give the findings that N-Triples gives."""

    def command(path: Path) -> Command:
        return Command([bench.offprint, "check", "--format=json", path], exits=(0, 1))

    (reference,) = bench.compare(command(bench.rdf(count)), runs=1)
    expected = Counter(finding["rule"] for finding in findings(reference))
    (cost,) = bench.compare(command(bench.rdf(count, extension)))
    found = Counter(finding["rule"] for finding in findings(cost))
    if found != expected:
        raise BenchError(f"in .{extension}, check found {found}, not {expected}")
    return cost


def load(bench: Bench, count: int) -> Path:
    repository = bench.scratch("repository")
    command = Command([bench.offprint, "load", bench.response(count), "--repo", repository])
    bench.compare(command, runs=1)
    return repository


def publish(bench: Bench, count: int, *source: str | Path) -> Cost:
    site = bench.scratch("site")
    options: list[str | Path] = ["--base", "https://repo.example/", "-o", site]
    (cost,) = bench.compare(Command([bench.offprint, "publish", *source, *options]), runs=1)
    published = len(list(site.glob("records/*.ttl")))
    if published != count:
        raise BenchError(f"the site has {published} records, not {count}")
    return cost
