"""`check` and `convert` on records in XML, beside `xmllint`, which only parses them."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from .. import Bench, BenchError, Command, Cost, Table, corpus, megabytes, ratio, seconds
from ..validators import findings

XMLLINT = ["xmllint", "--stream", "--noout"]


def run(bench: Bench) -> Iterator[Table]:
    count = bench.size(100_000)
    tenth = bench.size(10_000)
    for syntax in (corpus.EPDCX, corpus.OAI_DC):
        path = bench.response(count, syntax)
        costs = race(bench, syntax, count, path, Command([*XMLLINT, path]))
        small = bench.compare(*commands(bench, bench.response(tenth, syntax)))
        size = megabytes(path.stat().st_size)
        yield table(f"{count:,} `{syntax.name}` records in one file ({size}):", costs, small)

        path = bench.folder(tenth, syntax)
        parse_all = Command(["find", path, "-type", "f", "-exec", *XMLLINT, "{}", "+"])
        costs = race(bench, syntax, tenth, path, parse_all)
        yield table(f"{tenth:,} `{syntax.name}` records, a file each:", costs, [])


def commands(bench: Bench, path: Path) -> list[Command]:
    return [
        Command([bench.offprint, "check", "--format=json", path], exits=(0, 1)),
        Command([bench.offprint, "convert", "--to", "ntriples", path], keeps_output=False),
    ]


def race(bench: Bench, syntax: corpus.Syntax, count: int, path: Path, parse: Command) -> list[Cost]:
    costs = bench.compare(parse, *commands(bench, path))
    found, planted = Counter(f["rule"] for f in findings(costs[1])), syntax.planted(count)
    if found != planted:
        raise BenchError(f"in {path}, check found {found}, not {planted}")
    return costs


def table(caption: str, costs: list[Cost], on_a_tenth: list[Cost]) -> Table:
    columns = ["Command", "Time", "CPU time", "Time / xmllint", "Peak memory"]
    result = Table(caption, columns + ["Memory / that on a tenth"] * bool(on_a_tenth))
    growth = [
        ratio(a.peak_bytes / b.peak_bytes) for a, b in zip(costs[1:], on_a_tenth, strict=False)
    ]
    for index, name in enumerate([" ".join(XMLLINT), "offprint check", "offprint convert"]):
        cost = costs[index]
        result.add(
            f"`{name}`",
            seconds(cost.seconds),
            seconds(cost.cpu_seconds),
            ratio(cost.seconds / costs[0].seconds),
            megabytes(cost.peak_bytes),
            *(["", *growth][index : index + 1] if on_a_tenth else []),
        )
    return result
