"""The time and the memory of a whole process."""

import shlex
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path


class BenchError(Exception):
    """A program failed or gave a wrong result, so that its figures would mean nothing."""


@dataclass(frozen=True)
class Command:
    """A program to measure."""

    argv: Sequence[str | Path]
    #: The exit statuses that are no failure.
    exits: tuple[int, ...] = (0,)
    #: Called before each run, outside the measurement.
    prepare: Callable[[], object] | None = None
    #: Whether standard output is kept in a file. Large output is better thrown away.
    keeps_output: bool = True

    def __str__(self) -> str:
        return shlex.join(map(str, self.argv))


@dataclass(frozen=True)
class Cost:
    """What a command took."""

    seconds: float
    cpu_seconds: float
    peak_bytes: int
    #: The file with its standard output, until the next comparison.
    output: Path

    @staticmethod
    def of_runs(runs: Sequence["Cost"]) -> "Cost":
        """The median times and the highest peak."""
        return Cost(
            statistics.median(run.seconds for run in runs),
            statistics.median(run.cpu_seconds for run in runs),
            max(run.peak_bytes for run in runs),
            runs[-1].output,
        )


def measure(command: Command, output: Path) -> Cost:
    """Runs a command once. GNU time starts it, as a child of Python would inherit Python's peak."""
    gnu_time = shutil.which("gtime") or shutil.which("time")
    if gnu_time is None:
        raise BenchError("GNU time is not installed")
    if shutil.which(command.argv[0]) is None:
        raise BenchError(f"{command.argv[0]} is not installed")
    if command.prepare:
        command.prepare()
    usage = output.with_suffix(".usage")
    with output.open("wb") as file:
        start = time.perf_counter()
        process = subprocess.run(
            [gnu_time, "--format=%U %S %M", f"--output={usage}", *command.argv],
            stdout=file if command.keeps_output else subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            check=False,
        )
        elapsed = time.perf_counter() - start
    if process.returncode not in command.exits:
        raise BenchError(f"{command} exited with {process.returncode}\n{process.stderr[-2000:]}")
    user, system, kibibytes = usage.read_text().split()[-3:]
    return Cost(elapsed, float(user) + float(system), int(kibibytes) * 1024, output)
