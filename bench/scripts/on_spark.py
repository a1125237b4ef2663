"""Times jobs on a cluster with an executor for each core. Arguments: runs, and the jobs as JSON."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

from pyspark.sql import DataFrame, SparkSession

import offprint.spark


def main() -> None:
    cores = os.cpu_count() or 1
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    builder = SparkSession.builder.master(f"local-cluster[{cores},1,2048]")
    # Over TCP, a task that returns large batches can stall for good, also one that does nothing.
    builder = builder.config("spark.python.unix.domain.socket.enabled", "true")
    spark = builder.config("spark.ui.enabled", "false").getOrCreate()
    print(json.dumps([measure(spark, job, int(sys.argv[1])) for job in json.loads(sys.argv[2])]))
    spark.stop()


def measure(spark: SparkSession, job: dict[str, Any], runs: int) -> dict[str, float]:
    cells = spark.read.format(job["format"]).load(job["folder"]).select("path", "content")
    operation = getattr(offprint.spark, job["operation"])
    results: DataFrame = operation(cells, "content", **job["options"])
    untouched = cells.mapInArrow(lambda batches: batches, cells.schema)
    steps: dict[str, Callable[[], object]] = {
        "spark": lambda: drain(results),
        "untouched": lambda: drain(untouched),
        "command": lambda: subprocess.run(job["command"], stdout=subprocess.DEVNULL),
    }
    # These runs start the workers, have them compile the shapes, and let Java compile its code.
    rows = results.count()
    drain(results)
    times: dict[str, list[float]] = {name: [] for name in steps}
    for _ in range(runs):
        for name, step in steps.items():
            start = time.perf_counter()
            step()
            times[name].append(time.perf_counter() - start)
    return {"rows": rows, **{name: statistics.median(own) for name, own in times.items()}}


def drain(frame: DataFrame) -> None:
    frame.write.format("noop").mode("overwrite").save()


main()
