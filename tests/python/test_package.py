"""The command, the stubs, the extras and the manual's page."""

import doctest
import inspect
import os
import re
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import offprint

ROOT = Path(__file__).parents[2]
SCRIPT = Path(sysconfig.get_path("scripts")) / "offprint"


@pytest.mark.parametrize(
    "arguments",
    [
        ["--help"],
        ["--version"],
        ["nonsense"],
        ["check", "examples/faults.xml"],
        ["check", os.fsdecode(b"caf\xe9.xml")],
        ["convert", "-", "--to", "turtle"],
        ["query", "--explain", "works", "examples/article.xml"],
        ["completions", "bash"],
        ["man"],
    ],
)
def test_the_command_is_the_binary(binary, arguments):
    article = Path("examples/article.xml").read_bytes()
    Path(os.fsdecode(b"caf\xe9.xml")).write_bytes(article)

    def run(*program):
        done = subprocess.run([*program, *arguments], input=article, capture_output=True)
        return done.returncode, done.stdout, done.stderr

    assert run(SCRIPT) == run(sys.executable, "-m", "offprint") == run(binary)


def test_the_command_ends_at_ctrl_c_and_at_a_closed_pipe():
    def interruptible():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    line = [SCRIPT, "convert", "-", "--to", "ntriples"]
    rows = b"dc.title\n" + b"On tides\n" * 20_000
    with subprocess.Popen(line, preexec_fn=interruptible, **pipes) as waiting:
        # More than a pipe holds, so the command has begun to read when this returns.
        waiting.stdin.write(b"\n" * 100_000)
        waiting.send_signal(signal.SIGINT)
        assert (waiting.wait(60), waiting.stderr.read()) == (-signal.SIGINT, b"")
    with subprocess.Popen(line, **pipes) as unheard:
        unheard.stdout.close()
        assert (unheard.communicate(rows)[1], unheard.returncode) == (b"", 0)


def test_the_stubs_fit_the_module(tmp_path):
    line = [sys.executable, "-m", "mypy.stubtest", "_offprint"]
    done = subprocess.run(line, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("function", "lacking"),
    [
        (offprint.check, "repo endpoint graphs"),
        (offprint.fix, ""),
        (offprint.convert, "repo"),
        (offprint.query, "repo format explain output"),
        (offprint.Repository.load, "repo"),
        (offprint.Repository.harvest, "repo"),
    ],
)
def test_options_have_the_names_of_the_command(command, function, lacking):
    text = command(function.__name__, "--help").decode()
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +(?:-\w, )?--([\w-]+)", text, re.M)}
    parameters = inspect.signature(function).parameters.values()
    names = {one.name.rstrip("_") for one in parameters if one.kind == one.KEYWORD_ONLY}
    assert names == flags - {"help", "verbose", *lacking.split()}


def test_all_that_is_public_is_documented():
    assert [name for name in offprint.__all__ if not getattr(offprint, name).__doc__] == []


def test_the_extras_are_optional():
    script = """
import sys
for package in ["pandas", "rdflib", "pyspark", "pyarrow"]:
    sys.modules[package] = None
import offprint
report = offprint.check("examples/faults.xml")
assert "swap/unknown-term" in report._repr_html_()
calls = [report.to_pandas, lambda: offprint.validate(b""), lambda: __import__("offprint.spark")]
for call in calls:
    try:
        call()
    except ModuleNotFoundError as error:
        print(error)
"""
    output = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8")
    assert re.findall(r"\[(\w+)\]", output) == ["pandas", "rdflib", "spark"]


@pytest.mark.filterwarnings("ignore::offprint.OffprintWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_of_the_manual(page):
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.S)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    outcome = runner.run(examples)
    assert outcome.attempted > 0 and outcome.failed == 0
