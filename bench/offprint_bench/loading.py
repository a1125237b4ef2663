"""Loading the generated records into a repository, and into Oxigraph."""

import shutil
import sys
from functools import partial
from pathlib import Path

from .bench import Bench
from .measure import BenchError, Command, Cost
from .sparql import ONE_WORK
from .table import Table, megabytes, seconds

OXIGRAPH = Path(sys.executable).with_name("oxigraph")


def load(bench: Bench, count: int, repository: Path) -> Command:
    argv: list[str | Path] = [bench.offprint, "load", bench.response(count), "--repo", repository]
    return Command(argv, prepare=partial(shutil.rmtree, repository, ignore_errors=True))


def load_oxigraph(file: Path, store: Path) -> Command:
    argv: list[str | Path] = [OXIGRAPH, "load", "--location", store, "--file", file]
    return Command(argv, prepare=partial(shutil.rmtree, store, ignore_errors=True))


def require_added(cost: Cost, count: int) -> None:
    if not cost.output.read_text().startswith(f"{count} added"):
        raise BenchError(f"offprint load says {cost.output.read_text()}")


def on_disk(folder: Path) -> str:
    return megabytes(sum(file.stat().st_size for file in folder.rglob("*")))


def one_work(bench: Bench, repositories: dict[int, Path]) -> Table:
    """What it takes to look up one work, in repositories of several sizes."""
    table = Table(
        "`offprint query --repo` for one work, from the start of the process to its end:",
        ["Records", "Time", "Peak memory"],
    )
    commands = [
        Command([bench.offprint, "query", ONE_WORK, "--repo", repository])
        for repository in repositories.values()
    ]
    # It takes milliseconds, and needs more runs for a steady median.
    costs = bench.compare(*commands, runs=21)
    if len({cost.output.read_text().count("\n") for cost in costs} - {0, 1}) != 1:
        raise BenchError("the answers are empty or differ")
    for count, cost in zip(repositories, costs, strict=True):
        table.add(f"{count:,}", seconds(cost.seconds), megabytes(cost.peak_bytes))
    return table
