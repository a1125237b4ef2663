"""Times both validators on graphs that are already parsed. Arguments: shapes, data, runs."""

import json
import statistics
import sys
import time
from typing import Any

import pyshacl
from rdflib import SH, Graph

import offprint


def main() -> None:
    shapes, data = (Graph().parse(path) for path in sys.argv[1:3])
    validators: dict[str, Any] = {"pyshacl": pyshacl.validate, "offprint": offprint.validate}
    times: dict[str, list[float]] = {name: [] for name in validators}
    faults = []
    for _ in range(int(sys.argv[3])):
        for name, validate in validators.items():
            start = time.perf_counter()
            _, report, _ = validate(data, shacl_graph=shapes)
            times[name].append(time.perf_counter() - start)
            results = report.objects(None, SH.result)
            faults.append(sorted(report.value(result, SH.focusNode) for result in results))
    if any(other != faults[0] for other in faults):
        sys.exit("the validators find different focus nodes")
    medians = {name: statistics.median(runs) for name, runs in times.items()}
    print(json.dumps({"triples": len(data), "results": len(faults[0]), **medians}))


main()
