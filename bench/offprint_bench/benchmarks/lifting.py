"""What `--as swap` adds to the cost of `convert`."""

from collections.abc import Iterator
from pathlib import Path

from .. import Bench, Command, Table, corpus, megabytes, ratio, seconds


def run(bench: Bench) -> Iterator[Table]:
    size = bench.size(100_000)
    table = Table(
        f"`convert` on {size:,} `oai_dc` records, without and with `--as swap`:",
        ["To", "Without", "With", "Ratio", "Memory with"],
    )
    for syntax in ("turtle", "jsonld", "ntriples"):
        records = bench.response(size, corpus.OAI_DC)
        convert: list[str | Path] = [bench.offprint, "convert", records, "--to", syntax]
        plain, lifted = bench.compare(
            Command(convert, keeps_output=False),
            Command([*convert, "--as", "swap"], keeps_output=False),
        )
        table.add(
            syntax,
            seconds(plain.seconds),
            seconds(lifted.seconds),
            ratio(lifted.seconds / plain.seconds),
            megabytes(lifted.peak_bytes),
        )
    yield table
