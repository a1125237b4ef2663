"""What a benchmark works with: the binary, generated inputs and a stopwatch."""

import hashlib
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from . import corpus
from .measure import BenchError, Command, Cost, measure

ROOT = Path(__file__).resolve().parents[2]


class Bench:
    """Handed to the `run` function of each benchmark."""

    def __init__(
        self, offprint: Path, wheel: Path | None, folder: Path, runs: int, scale: float
    ) -> None:
        self.offprint = offprint
        self._wheel = wheel
        self.runs = runs
        self._scale = scale
        self._folder = folder
        sources = sorted(Path(corpus.__file__).parent.glob("*.py"))
        self._edition = hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:8]

    def size(self, count: int) -> int:
        """A number of records, under `--scale`."""
        return max(1, round(count * self._scale))

    def compare(self, *commands: Command, runs: int | None = None) -> list[Cost]:
        """Runs the commands in turns, so that a change in the machine's load meets them all."""
        outputs = self.scratch("output")
        costs: list[list[Cost]] = [[] for _ in commands]
        for _ in range(runs or self.runs):
            for index, command in enumerate(commands):
                print(f"running {command}", file=sys.stderr)
                costs[index].append(measure(command, outputs / str(index)))
        return [Cost.of_runs(runs) for runs in costs]

    def install_module(self, *requirements: str) -> None:
        """Installs the Python package beside the benchmarks, from a wheel or from the checkout."""
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        steps = [["--force-reinstall", "--no-deps", str(self._wheel or ROOT)], list(requirements)]
        for arguments in filter(None, steps):
            if subprocess.run([*pip, *arguments], stdout=sys.stderr, check=False).returncode != 0:
                raise BenchError(f"pip cannot install {' '.join(arguments)}")

    def scratch(self, name: str) -> Path:
        """An empty folder."""
        folder = self._folder / "scratch" / name
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        return folder

    def cached(self, name: str, write: Callable[[Path], object]) -> Path:
        """An input file or folder, which `write` makes unless an earlier run has."""
        path = self._folder / f"inputs-{self._edition}" / name
        if not path.exists():
            print(f"making {path}", file=sys.stderr)
            draft = self.scratch("draft") / name
            write(draft)
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.rename(path)
        return path

    def response(self, count: int, syntax: corpus.Syntax = corpus.EPDCX) -> Path:
        """One OAI-PMH response with `count` records."""
        name = f"{syntax.name}-{count}.xml"
        return self.cached(name, lambda path: corpus.write_response(path, syntax, count))

    def folder(self, count: int, syntax: corpus.Syntax = corpus.EPDCX) -> Path:
        """A folder with a file for each of `count` records."""
        name = f"{syntax.name}-{count}"
        return self.cached(name, lambda path: corpus.write_folder(path, syntax, count))

    def rdf(self, count: int, extension: str = "nt") -> Path:
        """The SWAP records in the syntax of an extension, converted by the binary under test."""
        syntax = {"nt": "ntriples", "nq": "nquads", "ttl": "turtle", "jsonld": "jsonld"}[extension]
        records = self.response(count)

        def convert(path: Path) -> None:
            command = Command([self.offprint, "convert", records, "--to", syntax, "-o", path])
            if subprocess.run(command.argv, check=False).returncode != 0:
                raise BenchError(f"{command} failed")

        return self.cached(f"swap-{count}.{extension}", convert)
