"""How the time of plain SHACL validation grows with the data, for each kind of constraint."""

from collections.abc import Iterator

from .. import Bench, BenchError, Table, corpus, ratio, seconds, validators
from ..bench import ROOT
from ..corpus.works import Fault, fault_of

#: The shapes files, each with the planted fault that it finds, or else it finds them all.
KINDS = {
    "All constraints": ("repository", None),
    "`sh:class`": ("class", Fault.MISSPELT_TERM),
    "`sh:node`": ("node", Fault.FILE_EXTENSION),
    "`sh:or`": ("or", Fault.NO_TITLE),
    "Inverse paths": ("inverse", Fault.NO_TITLE),
    "`sh:sparql`": ("sparql", Fault.TWO_DATES),
}


def run(bench: Bench) -> Iterator[Table]:
    sizes = [bench.size(2_000), 10 * bench.size(2_000)]
    table = Table(
        "The same shapes on ten times the data:",
        ["Shapes", *(f"{size:,} records" for size in sizes), "Ratio"],
    )
    for kind, (name, fault) in KINDS.items():
        shapes = ROOT / "bench" / "shapes" / f"{name}.ttl"
        runners = [validators.offprint(bench.offprint, shapes, bench.rdf(size)) for size in sizes]
        small, large = costs = bench.compare(*(runner.command for runner in runners))
        for runner, cost, size in zip(runners, costs, sizes, strict=True):
            of_kind = sum(fault_of(number) is fault for number in range(size))
            planted = of_kind if fault else corpus.EPDCX.planted(size).total()
            if runner.count(cost) != planted:
                raise BenchError(f"{shapes} gives {runner.count(cost)} results, not {planted}")
        table.add(kind, *(seconds(c.seconds) for c in costs), ratio(large.seconds / small.seconds))
    yield table
