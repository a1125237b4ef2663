"""Offprint's benchmarks. Each module of `benchmarks` is one; `bench/run` starts them."""

from .bench import Bench
from .measure import BenchError, Command, Cost
from .table import Table, megabytes, ratio, seconds

__all__ = [
    "Bench",
    "BenchError",
    "Command",
    "Cost",
    "Table",
    "megabytes",
    "ratio",
    "seconds",
]
