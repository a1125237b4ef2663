"""The command to compare the module with, and the records that both read."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch) -> Path:
    """Each test runs in a folder of its own, with a copy of the examples."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def data() -> Path:
    if "OFFPRINT_TEST_DATA" not in os.environ:
        pytest.skip("OFFPRINT_TEST_DATA names no folder of outside data")
    return Path(os.environ["OFFPRINT_TEST_DATA"])


@pytest.fixture(scope="session")
def harvests(data) -> list[Path]:
    files = sorted((data / "harvests").iterdir())
    assert len(files) > 20
    return files


@pytest.fixture(scope="session")
def binary() -> Path:
    """The binary that cargo has built, which shares no process with the module."""
    return (ROOT / os.environ["OFFPRINT"]).resolve()


@pytest.fixture(scope="session")
def command(binary):
    """Runs the binary, and returns its output."""

    def run(*arguments, input=None) -> bytes:
        done = subprocess.run([binary, *arguments], capture_output=True, input=input)
        assert done.returncode in (0, 1), done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def findings_of_command(command):
    def run(*arguments) -> list[dict]:
        lines = command("check", "--format", "jsonl", *arguments).split(b"\n")
        return [json.loads(line) for line in lines if line]

    return run


@pytest.fixture(scope="session")
def provider(binary):
    """The address of an OAI-PMH provider with two records."""
    records = [ROOT / "examples/article.xml", ROOT / "examples/thesis.dctext"]
    line = [binary, "serve", *records, "--bind", "127.0.0.1:0"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, encoding="utf-8") as server:
        address = next(line for line in server.stderr if "Serving on" in line).split()[-1]
        yield f"{address.rstrip('/')}/oai"
        server.terminate()
