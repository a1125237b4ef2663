"""Spark on all cores of this machine, beside the command on the same cores."""

import importlib
import json
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from .. import Bench, BenchError, Command, Table, corpus, ratio, seconds
from ..bench import ROOT
from ..corpus.works import work

PACKAGES = ["pyspark[sql]==4.3.0", "pyarrow==27.0.0"]
RECORDS_IN_A_RESPONSE = 500
PARQUET_FILES = 8


@dataclass(frozen=True)
class Job:
    operation: str
    syntax: corpus.Syntax
    #: Whether a cell is a whole OAI-PMH response, or else one record.
    has_responses: bool
    options: dict[str, str] = field(default_factory=dict)


JOBS = [
    Job("check", corpus.EPDCX, True),
    Job("check", corpus.EPDCX, False),
    Job("check", corpus.OAI_DC, True),
    Job("check", corpus.OAI_DC, False),
    Job("check", corpus.OAI_DC, True, {"profile": "openaire-4"}),
    Job("fix", corpus.OAI_DC, False),
    Job("convert", corpus.OAI_DC, True, {"to": "nquads", "as_": "swap"}),
    Job("convert", corpus.EPDCX, True, {"to": "nquads"}),
]


def run(bench: Bench) -> Iterator[Table]:
    bench.install_module(*PACKAGES)
    size, cores = bench.size(100_000), os.cpu_count() or 1
    jobs = json.dumps([for_spark(bench, job, size) for job in JOBS])
    script = ROOT / "bench" / "scripts" / "on_spark.py"
    [cluster] = bench.compare(Command([sys.executable, script, str(bench.runs), jobs]), runs=1)
    measured = json.loads(cluster.output.read_text().splitlines()[-1])
    columns = ["Job", "A cell holds", "Command", "Spark", "Spark's own"]
    table = Table(
        f"{size:,} records, {cores} executors with one core each:",
        [*columns, "Records a second and core", "Rate / command's"],
    )
    for job, figures in zip(JOBS, measured, strict=True):
        [cost] = bench.compare(command(bench, job, size), runs=1)
        if job.operation == "check" and figures["rows"] != cost.output.read_bytes().count(b"\n"):
            raise BenchError(f"Spark has {figures['rows']} findings, and the command has not")
        table.add(
            f"`{' '.join([job.operation, *flags(job)])}`, `{job.syntax.name}`",
            f"{RECORDS_IN_A_RESPONSE} records" if job.has_responses else "One record",
            *(seconds(figures[name]) for name in ("command", "spark", "untouched")),
            f"{size / figures['spark'] / cores:,.0f}",
            ratio(figures["command"] / figures["spark"]),
        )
    yield table


def flags(job: Job) -> list[str]:
    return [word for name, value in job.options.items() for word in (f"--{name.strip('_')}", value)]


def command(bench: Bench, job: Job, size: int) -> Command:
    """The command on the same records, in the form that it reads fastest."""
    line: list[str | Path] = [bench.offprint, job.operation, bench.response(size, job.syntax)]
    if job.operation == "check":
        line += ["--format", "jsonl"]
    if job.operation == "fix":
        line += ["-o", bench.scratch("fixed")]
    return Command([*line, *flags(job)], exits=(0, 1), keeps_output=job.operation == "check")


def for_spark(bench: Bench, job: Job, size: int) -> dict[str, object]:
    if job.has_responses:
        write = partial(write_responses, bench.response(size, job.syntax))
        folder = bench.cached(f"{job.syntax.name}-{size}-responses", write)
    else:
        write = partial(write_parquet, job.syntax, size)
        folder = bench.cached(f"{job.syntax.name}-{size}-parquet", write)
    return {
        "format": "binaryFile" if job.has_responses else "parquet",
        "folder": str(folder),
        "operation": job.operation,
        "options": job.options,
        "command": [str(word) for word in command(bench, job, size).argv],
    }


def write_responses(whole: Path, folder: Path) -> None:
    """Cuts one long response into pages."""
    folder.mkdir()
    body, end, tail = whole.read_text("utf-8").rpartition("</ListRecords>")
    head, *records = re.split("(?=<record>)", body)
    for start in range(0, len(records), RECORDS_IN_A_RESPONSE):
        page = "".join([head, *records[start : start + RECORDS_IN_A_RESPONSE], end, tail])
        (folder / f"{start:07}.xml").write_text(page, "utf-8")


def write_parquet(syntax: corpus.Syntax, size: int, folder: Path) -> None:
    arrow, parquet = map(importlib.import_module, ["pyarrow", "pyarrow.parquet"])
    folder.mkdir()
    for part in range(PARQUET_FILES):
        numbers = range(part, size, PARQUET_FILES)
        columns = {
            "path": [f"{number}.xml" for number in numbers],
            "content": [syntax.write(work(number)) for number in numbers],
        }
        parquet.write_table(arrow.table(columns), folder / f"{part}.parquet")
