"""SHACL validators as commands that end by telling how many results they found."""

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from .measure import Command, Cost

# Each gets the paths of the shapes and of the data, and builds its usual report.
PEERS = {
    "shacl": "import shacl; print(len(shacl.validate(data, shapes)))",
    "shacl-rust": "import shacl_rust; "
    "print(len(shacl_rust.validate_file(data, shapes, experimental_index=True)['results']))",
    "pyshacl": "import pyshacl, rdflib; report = pyshacl.validate(data, shacl_graph=shapes)[1]; "
    "print(len(list(report.objects(None, rdflib.SH.result))))",
}


@dataclass(frozen=True)
class Validator:
    name: str
    command: Command
    count: Callable[[Cost], int]


def peer(package: str, shapes: Path, data: Path) -> Validator:
    script = f"import sys; shapes, data = sys.argv[1:]; {PEERS[package]}"
    command = Command([sys.executable, "-c", script, shapes, data])
    name = f"`{package}` {version(package)}"
    return Validator(name, command, lambda cost: int(cost.output.read_text()))


def offprint(binary: Path, shapes: Path, data: Path) -> Validator:
    command = Command([binary, "check", "--shapes", shapes, "--format", "json", data], exits=(0, 1))
    return Validator("Offprint", command, lambda cost: len(findings(cost)))


def findings(cost: Cost) -> list[dict[str, str]]:
    """The findings of `offprint check --format json`."""
    return list(json.loads(cost.output.read_bytes())["findings"])
