"""`offprint.spark`, on a cluster of two executor processes."""

import doctest
import gzip
import io
import os
import re
import shutil
import signal
import sys
import threading
import time
from collections import Counter
from pathlib import Path

import pyoxigraph
import pytest
from pyspark.sql import SparkSession

import offprint
import offprint.spark

ROOT = Path(__file__).parents[2]
FIELDS = list(offprint.Finding._fields)
TABLE = "dc.title,dc.date\nÜber Gezeiten,May 2004\n"
LATIN = (
    '<?xml version="1.0" encoding="ISO-8859-1"?><metadata xmlns:dc="http://purl.org/dc/elements/1.1/">'
    "<dc:title>Café</dc:title><dc:date>May 2004</dc:date></metadata>"
)


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spark")
    with pytest.MonkeyPatch.context() as environment:
        environment.chdir(folder)
        environment.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        environment.setenv("PYSPARK_PYTHON", sys.executable)
        # Short jobs are quicker without the optimising compiler.
        quick = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
        session = (
            SparkSession.builder.master("local-cluster[2,1,1024]")
            .config("spark.ui.enabled", "false")
            .config("spark.ui.showConsoleProgress", "false")
            .config("spark.python.unix.domain.socket.enabled", "true")
            .config("spark.sql.shuffle.partitions", "2")
            .config("spark.driver.extraJavaOptions", quick)
            .config("spark.executor.extraJavaOptions", quick)
            .getOrCreate()
        )
    yield session
    session.stop()


@pytest.fixture(scope="module")
def files(spark, data):
    return spark.read.format("binaryFile").load(str(data / "harvests"))


def counted(findings) -> Counter:
    """Findings in any order, each with the last part of its file's name."""
    named = (offprint.Finding(**finding) for finding in findings)
    return Counter(finding._replace(file=Path(finding.file).name) for finding in named)


def collected(frame) -> Counter:
    return counted(frame.select(FIELDS).toArrow().to_pylist())


def test_real_harvests_give_the_findings_of_the_command(files, harvests, findings_of_command):
    found = offprint.spark.check(files, "content")
    assert found.columns == ["path", "modificationTime", "length", *FIELDS]
    assert collected(found.where("path = file")) == counted(findings_of_command(*harvests))


@pytest.mark.filterwarnings("ignore::offprint.OffprintWarning")
def test_cells_of_one_record_give_what_each_gives_alone(spark, harvests):
    records = []
    for harvest in harvests:
        text = gzip.decompress(harvest.read_bytes()).decode()
        records += re.findall(r"<oai_dc:dc\b.*?</oai_dc:dc>", text, re.S)[:4]
    assert len(records) > 80
    records[5:5] = [
        TABLE,
        LATIN,
        "<metadata",
        '<urn:x:a> <http://purl.org/dc/terms/date> "May 2004" .',
    ]
    frame = spark.createDataFrame(list(enumerate(records)), "id long, xml string").repartition(2)

    expected = Counter()
    for index, record in enumerate(records):
        if index != 7:
            expected.update(
                (index, *one._replace(file="<xml>")) for one in offprint.check(io.StringIO(record))
            )
    found = offprint.spark.check(frame, "xml").collect()
    assert Counter(tuple(row) for row in found if row.id != 7) == expected
    assert [row.severity for row in found if row.id == 7] == ["error"]

    for row in offprint.spark.fix(frame, "xml", unsafe=True).collect():
        if row.id in (7, 8):
            assert (row.fixed, row.is_changed) == (records[row.id], False) and row.findings
        else:
            assert row.fixed == offprint.fix(io.StringIO(records[row.id]), unsafe=True).text
            assert row.is_changed == (row.fixed != records[row.id])

    for row in offprint.spark.convert(frame, "xml", to="ris", fix=True).collect():
        if row.id == 7:
            assert row.converted is None and row.findings[0].severity == "error"
            continue
        converted = offprint.convert(io.StringIO(records[row.id]), to="ris", fix=True)
        assert (row.converted, list(map(tuple, row.losses))) == (converted.text, converted.losses)


def test_a_cell_that_cannot_be_read_becomes_a_finding(spark):
    context = b'{"@context": "https://nowhere.example/context", "@id": "urn:x:a", "title": "A"}'
    bad = [
        None,
        b"",
        b"\x00\xff\x13",
        b"PK\x03\x04cut off",
        b"\x1f\x8bcut off",
        b"<a><b></a>",
        context,
    ]
    cells = [(index, f"{index}.bin", cell) for index, cell in enumerate([*bad, TABLE.encode()])]
    frame = spark.createDataFrame(cells, "`the.id` int, file string, content binary").coalesce(1)
    spark.conf.set("spark.sql.execution.arrow.useLargeVarTypes", "true")
    try:
        found = offprint.spark.check(frame, "content", name="file", only="invalid-date").collect()
        fixed = offprint.spark.fix(frame, "content", keys="the.id").collect()
        converted = offprint.spark.convert(frame, "content", to="xlsx", keys=[]).collect()
    finally:
        spark.conf.unset("spark.sql.execution.arrow.useLargeVarTypes")
    errors = [row for row in found if row.severity == "error"]
    assert [row["the.id"] for row in errors] == list(range(len(bad)))
    assert all(row.file == row.input_file for row in found)
    assert [row.fixed for row in fixed] == [*bad, TABLE.replace("May 2004", "2004-05").encode()]
    assert [bool(row.findings) for row in fixed] == [True] * len(bad) + [False]
    assert [row.converted and row.converted[:2] for row in converted] == [None] * len(bad) + [b"PK"]


def test_large_keys_and_keys_with_taken_names_are_carried(spark):
    table = "dc.title,dc.date\n" + "On tides,May 2004\n" * 150
    frame = spark.createDataFrame(
        [(table, "a" * 10**6, "b")], "cell string, File string, input_file string"
    )
    found = offprint.spark.check(frame, "CELL", only="invalid-date")
    assert found.columns[:2] == ["input_input_File", "input_file"]

    settings = offprint.spark.native.pack_settings({"only": "invalid-date"})
    task = offprint.spark._Task("check", settings, {}, offprint.spark._FINDING).on_batches(
        ["File", *FIELDS]
    )
    cells = frame.selectExpr("File", "cast('a' as binary)", "cast(cell as binary)").toArrow()
    rows = [len(batch) for batch in task(cells.to_batches())]
    assert sum(rows) == 150 and max(rows) < 50


def test_shapes_reach_workers_that_do_not_have_their_files(spark):
    prefixes = (
        "PREFIX sh: <http://www.w3.org/ns/shacl#> PREFIX owl: <http://www.w3.org/2002/07/owl#>"
    )
    own = Path("own")
    own.mkdir()
    (own / "shapes.ttl").write_text(f"{prefixes} <urn:x:o> owl:imports <book.jsonld> .")
    (own / "shacl.jsonld").write_text('{"@context": {"sh": "http://www.w3.org/ns/shacl#"}}')
    (own / "book.jsonld").write_text(
        '{"@context": "shacl.jsonld", "@id": "urn:x:Book", "sh:targetClass": {"@id": "urn:x:Book"},'
        '"sh:property": {"sh:path": {"@id": "urn:x:author"}, "sh:minCount": 1}}'
    )
    (own / "classes.nt").write_text(
        "<urn:x:Novel> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:x:Book> ."
    )
    (own / "context.jsonld").write_text('{"@context": {"Novel": "urn:x:Novel"}}')
    (own / "offprint.toml").write_text(
        'shapes = ["shapes.ttl"]\n[severity]\nmin-count = "note"\n'
        '[resolve]\n"https://books.example/context" = "context.jsonld"'
    )
    cell = '{"@context": "https://books.example/context", "@id": "urn:x:emma", "@type": "Novel"}'
    frame = spark.createDataFrame([(cell,)], "value string")
    found = offprint.spark.check(
        frame, "value", config=own / "offprint.toml", ontology=own / "classes.nt"
    )
    shutil.rmtree(own)
    [row] = found.collect()
    assert (row.rule, row.severity, row.profile) == ("Book/min-count", "note", "shapes.ttl")


def test_a_wrong_call_fails_on_the_driver(spark):
    frame = spark.createDataFrame([(1, TABLE)], "id int, text string")
    calls = [
        lambda: offprint.spark.check(frame, "nothing"),
        lambda: offprint.spark.check(frame, "id"),
        lambda: offprint.spark.check(frame, frame.text),
        lambda: offprint.spark.check(frame, "text", keys=["nothing"]),
        lambda: offprint.spark.check(frame, "text", profile="nothing"),
        lambda: offprint.spark.check(frame, "text", from_="nothing"),
        lambda: offprint.spark.check(frame, "text", with_="duplicates"),
        lambda: offprint.spark.convert(frame, "text", to="nothing"),
        lambda: offprint.spark.convert(frame, "text", to="csv", profile="dc"),
    ]
    for call in calls:
        with pytest.raises(offprint.OptionError):
            call()


def test_n_quads_of_all_partitions_load_as_one_dataset(files, harvests, command, folder):
    converted = offprint.spark.convert(files.repartition(5), "content", to="nquads", as_="swap")
    converted.select("converted").write.text(str(folder / "quads"))
    parts = sorted((folder / "quads").glob("part-*"))
    assert len(parts) == 5
    whole = b"".join(part.read_bytes() for part in parts)
    expected = command("convert", *harvests, "--to", "nquads", "--as", "swap")
    assert sorted(filter(None, whole.split(b"\n"))) == sorted(filter(None, expected.split(b"\n")))

    store = pyoxigraph.Store()
    store.bulk_load(whole, pyoxigraph.RdfFormat.N_QUADS)
    assert len(store) == len(set(expected.split(b"\n")) - {b""})
    graphs = {(quad.subject, quad.graph_name) for quad in store}
    blank_nodes = [node for node, _ in graphs if isinstance(node, pyoxigraph.BlankNode)]
    assert len(blank_nodes) == len(set(blank_nodes)) > 1000


def test_a_worker_compiles_once_and_keeps_to_its_one_thread(files):
    def costs(batches):
        import pyarrow

        wall, processor = time.monotonic(), time.process_time()
        compiled = offprint.spark._worker.cache_info().misses
        task = offprint.spark._Task("check", settings, {}, offprint.spark._FINDING)
        assert len(list(task.on_batches(FIELDS)(list(batches) * 2))) > 1
        load = (time.process_time() - processor) / (time.monotonic() - wall)
        compiled = offprint.spark._worker.cache_info().misses - compiled
        yield pyarrow.RecordBatch.from_pydict({"load": [load], "compiled": [compiled]})

    settings = offprint.spark.native.pack_settings({"profile": "dc", "ignore": "invalid-uri"})
    cells = files.selectExpr("cast(path as binary)", "content").limit(6).coalesce(1)
    [row] = cells.mapInArrow(costs, "load double, compiled long").collect()
    assert row.load < 1.1 and row.compiled == 1


def test_the_examples_of_the_manual(spark, folder):
    page = (ROOT / "docs/spark.md").read_text()
    blocks = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.S))
    # The cluster has a working folder of its own.
    blocks = re.sub(r'(load|text)\("', rf'\1("{folder}/', blocks)
    examples = doctest.DocTestParser().get_doctest(blocks, {}, "spark.md", "spark.md", 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert outcome.attempted > 0 and outcome.failed == 0


def is_executor(pid: int) -> bool:
    return b"ExecutorBackend" in Path(f"/proc/{pid}/cmdline").read_bytes()


def ancestors(pid: int) -> list[int]:
    line = []
    while pid > 1:
        pid = int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[1])
        line.append(pid)
    return line


def test_no_finding_is_lost_or_doubled_when_an_executor_is_killed(
    files, harvests, findings_of_command, folder
):
    claim, killed = folder / "claim", []

    def stall_once(batches):
        """The first task to have passed on some findings says who it is, and waits for its end."""
        for batch in batches:
            yield batch
            try:
                os.symlink(str(os.getpid()), claim)
            except FileExistsError:
                continue
            time.sleep(300)

    def kill():
        while not claim.is_symlink():
            time.sleep(0.05)
        worker = int(os.readlink(claim))
        above = ancestors(worker)
        assert os.getpid() in above
        executor = next(filter(is_executor, above[: above.index(os.getpid())]))
        for pid in [executor, worker]:
            os.kill(pid, signal.SIGKILL)
        killed.append(executor)

    threading.Thread(target=kill, daemon=True).start()
    found = offprint.spark.check(files.repartition(6), "content", profile="openaire-4")
    found = collected(found.mapInArrow(stall_once, found.schema))
    assert len(killed) == 1
    assert found == counted(findings_of_command(*harvests, "--profile", "openaire-4"))
