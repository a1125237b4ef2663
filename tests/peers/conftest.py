"""The binary, a running server and a browser, for the tests that need them."""

import os
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
EXAMPLES = [
    f"examples/{name}" for name in ["article.xml", "thesis.dctext", "faults.xml", "profiles"]
]
# Without these, Chromium talks to its maker.
QUIET = ["background-networking", "component-update", "sync", "quic", "gpu"]


@pytest.fixture(scope="session")
def data() -> Path:
    """The folder of outside test data."""
    return Path(os.environ["OFFPRINT_TEST_DATA"])


@pytest.fixture(scope="session")
def binary() -> Path:
    return Path(os.environ["OFFPRINT"]).resolve()


@pytest.fixture(scope="session")
def offprint(binary):
    """Runs a command in the root of the project, and returns its output."""

    def run(*arguments, status=0) -> str:
        done = subprocess.run([binary, *arguments], cwd=ROOT, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def repository(offprint, data, tmp_path_factory) -> Path:
    """The examples, real records of each kind, and one tombstone."""
    folder = tmp_path_factory.mktemp("repository")
    real = [
        *data.glob("oai/eprints-*"),
        *data.glob("oai/dspace-cambridge*"),
        *data.glob("qdc/*-in.xml"),
    ]
    real += [data / "epdcx/edina-rjbroker-323.xml", data / "dspace-csv/worldfish.csv"]
    offprint("load", "--repo", folder, *EXAMPLES, *real)
    offprint("remove", "--repo", folder, "https://repo.example/92")
    return folder


@pytest.fixture(scope="session")
def serve(binary):
    """Starts `offprint serve` until the tests end, and returns its address."""
    with ExitStack() as servers:

        def start(*source) -> str:
            command = [binary, "serve", *source, "--bind", "127.0.0.1:0"]
            server = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, encoding="utf-8")
            servers.enter_context(server)
            servers.callback(server.terminate)
            return next(line for line in server.stderr if "Serving on" in line).split()[-1]

        yield start


@pytest.fixture(scope="session")
def site(serve, repository) -> str:
    return serve("--repo", repository)


@pytest.fixture(scope="session")
def browser():
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert chromium, "put chromium on PATH, or name it in CHROMIUM"
    with sync_playwright() as playwright:
        flags = [f"--disable-{feature}" for feature in QUIET]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def page(browser):
    """A tab. A failed script or a breach of the security policy fails the test."""
    page, complaints = browser.new_page(), []
    page.on("pageerror", complaints.append)
    page.on("console", lambda line: line.type == "error" and complaints.append(line.text))
    yield page
    page.close()
    assert complaints == []
