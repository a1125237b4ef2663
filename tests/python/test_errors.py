"""Exceptions, Ctrl-C and threads."""

import io
import multiprocessing
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import offprint

ARTICLE = "examples/article.xml"
ROWS = b"dc.title,dc.date\n" + b"".join(b"On tides %d,May 2004\n" % n for n in range(200_000))
ENDLESS_QUERY = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p }"
SH = b"PREFIX sh: <http://www.w3.org/ns/shacl#>\n"
ENDLESS_SHAPES = (
    SH
    + b"""[] sh:targetNode <urn:x:a> ; sh:sparql [ sh:select '''
    SELECT $this { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER (?c + ?f + ?i < 0) }''' ] ."""
)


@pytest.mark.parametrize(
    ("call", "kind", "place"),
    [
        (lambda: offprint.check("nowhere.xml"), offprint.InputError, ("nowhere.xml", None)),
        (lambda: list(offprint.check(b"hello")), offprint.InputError, ("<bytes>", 1)),
        (lambda: offprint.check(ARTICLE, shapes="bad.ttl"), offprint.ShapesError, ("bad.ttl", 2)),
        (lambda: offprint.check(ARTICLE, config="bad.toml"), offprint.OptionError, ("bad.toml", 2)),
        (lambda: offprint.query("SELECT *\n{ ?a }", ARTICLE), offprint.QueryError, ("<query>", 2)),
        (lambda: offprint.validate("bad.ttl", ENDLESS_SHAPES), offprint.InputError, ("bad.ttl", 2)),
        (
            lambda: offprint.convert(ARTICLE, output="no/a.ttl"),
            offprint.OutputError,
            ("no/a.ttl", None),
        ),
        (
            lambda: offprint.Repository("none").query("works"),
            offprint.RepositoryError,
            (None, None),
        ),
    ],
)
def test_an_error_has_its_class_its_file_and_its_line(call, kind, place):
    Path("bad.ttl").write_text("<urn:x:a> <urn:x:b> 1 .\n<urn:x:a> nonsense .")
    Path("bad.toml").write_text("ignore = []\nprofil = 'dc'")
    with pytest.raises(kind) as raised:
        call()
    for error in [raised.value, pickle.loads(pickle.dumps(raised.value))]:
        assert (error.file, error.line) == place


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: offprint.check(ARTICLE, profile="openaire"), "openaire-4"),
        (lambda: offprint.check(ARTICLE, profile=4), "profile: "),
        (lambda: offprint.check(ARTICLE, with_="plans"), "plan-s"),
        (lambda: offprint.check(ARTICLE, infer="rdfs"), "your own shapes"),
        (lambda: offprint.check(ARTICLE, merge=True), "plain SHACL"),
        (lambda: offprint.check(ARTICLE, limit=3), "OAI-PMH address"),
        (lambda: offprint.check(ARTICLE, format="html"), "needs an output"),
        (lambda: offprint.check(ARTICLE, output=ARTICLE), "write somewhere else"),
        (lambda: offprint.check(open(ARTICLE, "rb"), output=ARTICLE), "write somewhere else"),
        (lambda: offprint.convert(open(ARTICLE), to="csv", output=ARTICLE), "somewhere else"),
        (lambda: offprint.check(ARTICLE, shapes=Path().glob("*.nothing")), "shapes is empty"),
        (lambda: offprint.check(ARTICLE, timeout=-3), "timeout: "),
        (lambda: next(offprint.read(ARTICLE)).values("dc.title"), "heading"),
        (lambda: offprint.check(ARTICLE, from_="marc"), "from_: "),
        (lambda: offprint.check(7), "not int"),
        (lambda: offprint.convert(ARTICLE), "to: "),
        (lambda: offprint.convert(ARTICLE, to="pdf"), "turtle"),
        (lambda: offprint.convert(ARTICLE, to="turtle", profile="dc"), "fix=True"),
        (lambda: offprint.convert(ARTICLE, to="xlsx", output=io.StringIO()), "'wb'"),
        (lambda: offprint.fix(ARTICLE, with_="duplicates"), "duplicates"),
        (lambda: offprint.fix(b"a", b"b"), "one at a time"),
        (lambda: offprint.read(ARTICLE, as_="srap-2025"), "swap"),
    ],
)
def test_a_wrong_option_is_refused(call, words):
    before = Path(ARTICLE).read_bytes()
    with pytest.raises(offprint.OptionError, match=words):
        call()
    assert Path(ARTICLE).read_bytes() == before


def test_a_missing_file_has_the_systems_error_as_its_cause():
    with pytest.raises(offprint.InputError) as raised:
        offprint.read("nowhere.xml")
    assert isinstance(raised.value.__cause__, FileNotFoundError)


def test_nothing_and_text_are_not_taken_for_paths():
    with pytest.raises(offprint.InputError, match="no input"):
        offprint.check(Path().glob("*.nothing"))
    with pytest.raises(offprint.InputError, match="StringIO"):
        offprint.check("<metadata/>")


def test_the_error_of_a_file_is_passed_on_and_the_report_does_not_end_well():
    with open(ARTICLE, "rb") as file:
        report = offprint.check(file)
    with pytest.raises(offprint.InputError, match="article.xml is closed"):
        list(report)
    with pytest.raises(offprint.Error, match="stopped"):
        _ = report.is_valid


def test_another_working_folder_does_not_give_other_records():
    records = offprint.read(ARTICLE)
    os.chdir("examples")
    with pytest.raises(offprint.InputError, match="has been left"):
        next(records)


def test_threads_can_share_a_report():
    report = offprint.check(ROWS[:50_000].rpartition(b"\n")[0], only="invalid-date")
    with ThreadPoolExecutor(3) as pool:
        parts = list(pool.map(list, [report] * 3))
    lines = sorted(finding.line for part in parts for finding in part)
    assert lines == list(range(2, report.summary.records + 2))


@pytest.fixture(autouse=True)
def interruptible():
    """A process that was started in the background inherits that Ctrl-C is ignored."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def threads() -> int:
    return len(os.listdir("/proc/self/task"))


def wait_for(condition) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def endless_validation():
    data = b"".join(b"<urn:x:%d> <urn:x:p> %d .\n" % (n, n) for n in range(5000))
    offprint.validate(data, ENDLESS_SHAPES)


class Endless:
    def __init__(self):
        self.parts = iter([b"dc.title\n"])

    def read(self, size):
        return next(self.parts, b"On tides\n" * 1000) if size else b""


@pytest.mark.parametrize(
    "work",
    [
        lambda: offprint.check(Endless(), only="invalid-date").summary,
        lambda: offprint.convert(Endless(), to="ntriples", output=os.devnull),
        lambda: offprint.query(ENDLESS_QUERY, "examples/thesis.dctext", ARTICLE),
        endless_validation,
    ],
)
def test_ctrl_c_stops_work_that_would_never_end(work):
    before = threads()
    # The timer runs Python code, so it fires only if the work has let go of the interpreter.
    timer = threading.Timer(1, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        work()
    wait_for(lambda: threads() <= before)


def test_ctrl_c_leaves_a_file_as_it_was_and_a_repository_whole():
    Path("big.csv").write_bytes(ROWS)
    repository = offprint.Repository("repo")
    repository.load(ARTICLE)
    before = threads()
    for work in [offprint.fix, repository.load]:
        threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            work("big.csv")
        wait_for(lambda: threads() <= before)
    assert Path("big.csv").read_bytes() == ROWS
    assert repository.load(ARTICLE).unchanged == 1
    [row] = repository.query("SELECT (COUNT(DISTINCT ?g) AS ?n) { GRAPH ?g { ?s ?p ?o } }")
    assert row["n"] == len(list(offprint.read(repository))) < 200_000


def test_ctrl_c_stops_the_wait_for_a_provider():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            offprint.Repository("repo").harvest(f"http://127.0.0.1:{silent.getsockname()[1]}/oai")
    wait_for(lambda: not Path("repo").exists())


def test_a_report_that_is_dropped_stops_its_work():
    before = threads()
    report = offprint.check(ROWS)
    next(report)
    assert threads() > before
    del report
    wait_for(lambda: threads() <= before)


def test_the_interpreter_ends_beside_unfinished_work():
    Path("big.csv").write_bytes(ROWS)
    script = "import offprint; report = offprint.check(open('big.csv', 'rb')); next(report)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, b"")


def conforms(count: int) -> bool:
    shapes = SH + b"[] sh:targetObjectsOf <urn:x:p> ; sh:maxInclusive 9 ."
    data = b"".join(b"<urn:x:a> <urn:x:p> %d .\n" % n for n in range(count))
    return offprint.validate(data, shapes)[0]


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_works_after_its_parent_has():
    assert not conforms(2000)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(conforms, [5, 2000]).get(120) == [True, False]
