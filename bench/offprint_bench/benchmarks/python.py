"""The Python module beside the command, and `offprint.validate` beside pySHACL."""

import json
import shutil
import sys
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from .. import Bench, BenchError, Command, Table, corpus, megabytes, ratio, seconds
from ..bench import ROOT
from .peers import SHAPES

TITLES = "SELECT ?work ?title { ?work dc:title ?title }"


def run(bench: Bench) -> Iterator[Table]:
    bench.install_module()
    yield operations(bench)
    yield validation(bench)


def operations(bench: Bench) -> Table:
    size = bench.size(100_000)
    swap, flat = bench.response(size), bench.response(size, corpus.OAI_DC)
    out = bench.scratch("python") / "out"
    check = "print(sum(1 for finding in offprint.check(path{})))"
    jobs: list[tuple[str, Path, list[str | Path], str]] = [
        ("`check`, SWAP", swap, ["check", "--format", "jsonl"], check.format("")),
        (
            "`check`, `oai_dc` under OpenAIRE 3",
            flat,
            ["check", "--format", "jsonl", "--profile", "openaire-3"],
            check.format(", profile='openaire-3'"),
        ),
        (
            "`convert`, SWAP to N-Triples",
            swap,
            ["convert", "--to", "ntriples", "-o", "/dev/null"],
            "offprint.convert(path, to='ntriples', output='/dev/null')",
        ),
        ("`fix`, `oai_dc`", flat, ["fix", "-o", out], "offprint.fix(path, output=out)"),
        (
            "`query` for all titles, `oai_dc`",
            flat,
            ["query", TITLES],
            f"print(1 + sum(1 for row in offprint.query({TITLES!r}, path)))",
        ),
        ("`load`, `oai_dc`", flat, ["load", "--repo", out], "offprint.Repository(out).load(path)"),
    ]
    table = Table(
        f"{size:,} records in one file:",
        ["Job", "Lines or items", "Command", "Module", "Ratio", "Memory of each"],
    )

    def clear() -> None:
        shutil.rmtree(out, ignore_errors=True)

    for name, records, arguments, statement in jobs:
        script = f"import sys, offprint; path, out = sys.argv[1:]; {statement}"
        command, module = bench.compare(
            Command([bench.offprint, *arguments, records], exits=(0, 1), prepare=clear),
            Command([sys.executable, "-c", script, records, out], prepare=clear),
        )
        items = int(module.output.read_text() or 0)
        if items and items != command.output.read_bytes().count(b"\n"):
            raise BenchError(f"{name}: the module and the command give different results")
        table.add(
            name,
            f"{items:,}" if items else "",
            seconds(command.seconds),
            seconds(module.seconds),
            ratio(module.seconds / command.seconds),
            f"{megabytes(command.peak_bytes)}, {megabytes(module.peak_bytes)}",
        )
    return table


def validation(bench: Bench) -> Table:
    table = Table(
        f"`validate` on the same rdflib graphs, beside `pyshacl` {version('pyshacl')}:",
        ["Triples", "Results", "pySHACL", "Offprint", "Times as fast"],
    )
    for records in (20, 2_000):
        size = bench.size(records)
        script = ROOT / "bench" / "scripts" / "validate.py"
        line: list[str | Path] = [sys.executable, script, SHAPES, bench.rdf(size), str(bench.runs)]
        [cost] = bench.compare(Command(line), runs=1)
        figures = json.loads(cost.output.read_text())
        if figures["results"] != corpus.EPDCX.planted(size).total():
            raise BenchError(f"the validators find {figures['results']} results")
        table.add(
            f"{figures['triples']:,}",
            f"{figures['results']:,}",
            seconds(figures["pyshacl"]),
            seconds(figures["offprint"]),
            ratio(figures["pyshacl"] / figures["offprint"]),
        )
    return table
