"""One load of a million records, and a look-up in them. It needs 30 GB of disk."""

import shutil
from collections.abc import Iterator

from .. import Bench, Table, megabytes, seconds
from ..loading import load, on_disk, one_work, require_added


def run(bench: Bench) -> Iterator[Table]:
    folder = bench.scratch("million")
    most = bench.size(999_999) + 1
    repositories = {count: folder / str(count) for count in (most // 10, most)}
    costs = bench.compare(*(load(bench, *pair) for pair in repositories.items()), runs=1)
    table = Table(
        "`offprint load`, with checking and the index, in one run:",
        ["Records", "Time", "CPU time", "Peak memory", "On disk"],
    )
    for (count, repository), cost in zip(repositories.items(), costs, strict=True):
        require_added(cost, count)
        times = [seconds(cost.seconds), seconds(cost.cpu_seconds)]
        table.add(f"{count:,}", *times, megabytes(cost.peak_bytes), on_disk(repository))
    yield table
    yield one_work(bench, repositories)
    shutil.rmtree(folder)
