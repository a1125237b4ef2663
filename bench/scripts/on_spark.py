"""Times jobs on a cluster with an executor for each core. Arguments: runs, and the jobs as JSON."""

import json
import os
import statistics
import sys
import time
from typing import Any

from pyspark.sql import DataFrame, SparkSession

import offprint.spark


def main() -> None:
    cores = os.cpu_count() or 1
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    builder = SparkSession.builder.master(f"local-cluster[{cores},1,2048]")
    spark = builder.config("spark.ui.enabled", "false").getOrCreate()
    print(json.dumps([measure(spark, job, int(sys.argv[1])) for job in json.loads(sys.argv[2])]))
    spark.stop()


def measure(spark: SparkSession, job: dict[str, Any], runs: int) -> dict[str, float]:
    cells = spark.read.format(job["format"]).load(job["folder"]).select("path", "content")
    operation = getattr(offprint.spark, job["operation"])
    results: DataFrame = operation(cells, "content", **job["options"])
    # This first run also starts the workers, and has them compile the shapes.
    rows = results.count()
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        results.write.format("noop").mode("overwrite").save()
        times.append(time.perf_counter() - start)
    return {"rows": rows, "seconds": statistics.median(times)}


main()
