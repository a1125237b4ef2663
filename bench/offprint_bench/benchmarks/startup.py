"""`check` on one SWAP record, beside pySHACL on the same shapes and the record's triples."""

import subprocess
from collections.abc import Iterator
from itertools import count

from .. import Bench, BenchError, Command, Table, corpus, megabytes, ratio, seconds, validators
from ..corpus.works import Fault, fault_of, work


def run(bench: Bench) -> Iterator[Table]:
    folder = bench.scratch("startup")
    record, data, shapes = folder / "record.xml", folder / "record.nt", folder / "swap.ttl"
    number = next(n for n in count() if fault_of(n) is Fault.IMPOSSIBLE_DATE)
    record.write_text(corpus.EPDCX.write(work(number)), "utf-8")
    data.write_bytes(subprocess.check_output([bench.offprint, "convert", "--to=ntriples", record]))
    shapes.write_bytes(subprocess.check_output([bench.offprint, "profile", "shacl", "swap"]))

    peer = validators.peer("pyshacl", shapes, data)
    check = Command([bench.offprint, "check", "--format", "json", record], exits=(0, 1))
    ours, theirs = bench.compare(check, peer.command, runs=3 * bench.runs)
    if (len(validators.findings(ours)), peer.count(theirs)) != (1, 1):
        raise BenchError(f"each validator should find the one fault of {record}")
    table = Table("One record with one fault:", ["Validator", "Time", "Peak memory", "Time / ours"])
    for name, cost in (("Offprint", ours), (peer.name, theirs)):
        slower = ratio(cost.seconds / ours.seconds)
        table.add(name, seconds(cost.seconds), megabytes(cost.peak_bytes), slower)
    yield table
