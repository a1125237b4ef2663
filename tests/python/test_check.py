"""`offprint.check`, its inputs and its report."""

import gzip
import io
import pickle
import random
from pathlib import Path

import pandas
import pytest
import rdflib

import offprint

TABLE = "id,dc.title,dc.date.issued\n1,Über Gezeiten,May 2004\n2,<b>$x$</b>,2006\n"
SHAPES = """
PREFIX sh: <http://www.w3.org/ns/shacl#>
<urn:x:Book> sh:targetClass <urn:x:Book> ; sh:property [ sh:path <urn:x:author> ; sh:minCount 1 ] .
"""


def placeless(report) -> list:
    return [finding._replace(file=None) for finding in report]


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, []),
        ({"profile": "openaire-4"}, ["--profile", "openaire-4"]),
        (
            {"with_": ["duplicates", "plan-s"], "ignore": "record,missing-title"},
            ["--with", "duplicates,plan-s", "--ignore", "record,missing-title"],
        ),
    ],
)
def test_real_harvests_give_the_findings_of_the_command(
    harvests, findings_of_command, options, flags
):
    expected = findings_of_command(*harvests, *flags)
    assert len(expected) > 1000
    assert [finding._asdict() for finding in offprint.check(harvests, **options)] == expected


def test_every_kind_of_input_gives_the_same_findings():
    Path("a.csv").write_text(TABLE, encoding="utf-8")
    Path("wide.csv").write_text(TABLE, encoding="utf-16")
    Path("a.csv.gz").write_bytes(gzip.compress(TABLE.encode()))
    expected = placeless(offprint.check("a.csv"))
    assert "dc/invalid-date" in [finding.rule for finding in expected]
    with (
        open("a.csv", "rb") as binary,
        open("a.csv") as text,
        open("wide.csv") as misread,
        open("wide.csv", encoding="utf-16") as wide,
        gzip.open("a.csv.gz") as packed,
    ):
        files = [binary, text, misread, wide, packed, io.StringIO(TABLE), pandas.read_csv("a.csv")]
        others = [Path("a.csv"), TABLE.encode(), bytearray(TABLE.encode()), Path().glob("a.csv")]
        for given in files + others:
            assert placeless(offprint.check(given)) == expected, given


def test_a_text_file_that_nothing_else_refers_to_stays_open():
    expected = list(offprint.check("examples/export.csv"))
    assert list(offprint.check(open("examples/export.csv"))) == expected


def test_a_dataframe_is_read_as_the_table_that_it_came_from():
    table = 'dc.title,dc.date,dc.date,dc.creator\n"a\rb",2004,2005,\nc,,2006,\n'
    frame = pandas.read_csv(io.StringIO(table))
    frame["dc.creator"] = [["Ames, A.", "Bell, B."], None]
    first, second = offprint.read(frame.set_index("dc.title"))
    assert (first.values("date"), second.values("date")) == (["2004", "2005"], ["2006"])
    assert (first.values("creator"), second.values("title")) == (["Ames, A.", "Bell, B."], ["c"])


def test_decoded_xml_is_not_decoded_again_by_its_declaration():
    text = (
        '<?xml version="1.0" encoding="ISO-8859-1"?>'
        '<metadata xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Café</dc:title></metadata>'
    )
    for given in [io.StringIO(text), text.encode("latin-1")]:
        assert [record.values("title") for record in offprint.read(given)] == [["Café"]]


def test_shapes_and_data_may_be_in_memory():
    data = "<urn:x:emma> a <urn:x:Novel> ."
    ontology = b"<urn:x:Novel> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:x:Book> ."
    for shapes in [SHAPES.encode(), io.StringIO(SHAPES), rdflib.Graph().parse(data=SHAPES)]:
        report = offprint.check(rdflib.Graph().parse(data=data), shapes=shapes, ontology=ontology)
        assert [(one.rule, one.focus) for one in report] == [("Book/min-count", "urn:x:emma")]


def test_the_settings_file_counts_as_it_does_for_the_command():
    Path("offprint.toml").write_text('only = ["invalid-date"]')
    assert {one.rule for one in offprint.check(TABLE.encode())} == {"dc/invalid-date"}
    assert len({one.rule for one in offprint.check(TABLE.encode(), no_config=True)}) > 1


def test_a_slip_in_the_options_is_warned_of_at_the_callers_line():
    with pytest.warns(offprint.OffprintWarning, match="ignore no-such names no rule") as caught:
        offprint.check("examples/article.xml", ignore="no-such")
    assert caught[0].filename == __file__


def test_an_address_is_read_over_oai_pmh(provider):
    assert offprint.check(provider).summary.records == 2
    assert offprint.check(provider, limit=1, prefix="oai_dc").summary.records == 1


def test_findings_stream_from_an_endless_file():
    class Endless:
        parts = iter([b"dc.title,dc.date\n"])

        def read(self, size):
            return next(self.parts, b"On tides,May 2004\n" * 100) if size else b""

    report = offprint.check(Endless(), only="invalid-date")
    assert [next(report).line for _ in range(500)] == list(range(2, 502))


def test_looking_at_a_report_takes_nothing_from_it():
    report = offprint.check(TABLE.encode())
    assert "iterator" in repr(report)
    assert "dc/invalid-date" in report._repr_html_()
    frame = report.to_pandas()
    assert list(frame.columns) == list(offprint.Finding._fields)
    assert frame["line"].dtype == "Int64"
    assert report.is_valid and not offprint.check(TABLE.encode(), fail_on="warning").is_valid
    assert [finding.message for finding in report] == list(frame["message"])
    summary = report.summary
    assert (summary.records, summary.errors + summary.warnings + summary.notes) == (2, len(frame))
    with pytest.raises(offprint.Error, match="already taken"):
        report.to_pandas()


def test_a_clean_report_is_an_empty_table():
    report = offprint.check(TABLE.encode(), only="unknown-term")
    assert report.to_pandas().shape == (0, 15)
    assert "Checked 2 records: 0 errors" in report._repr_html_()


def test_text_stays_text_in_a_notebook():
    table = b"dc.title,dc.date\n<script>,<script>\n"
    shown = [
        offprint.check(table),
        offprint.read(table),
        offprint.query("SELECT * {?s ?p ?o}", table),
    ]
    for result in shown:
        assert "&lt;script&gt;" in result._repr_html_()
        assert "<script>" not in result._repr_html_()


def test_a_report_is_written_as_by_the_command(command):
    report = offprint.check("examples/faults.xml", output="report.sarif")
    assert not report.is_valid
    expected = command("check", "examples/faults.xml", "--format", "sarif")
    assert Path("report.sarif").read_bytes() == expected
    text = io.StringIO()
    offprint.check("examples/faults.xml", output=text, format="text", notes=True)
    assert text.getvalue() == command("check", "examples/faults.xml", "--notes").decode()


def test_a_finding_is_a_value():
    finding = next(offprint.check(TABLE.encode(), only="invalid-date"))
    assert pickle.loads(pickle.dumps(finding)) in {finding}
    assert str(finding) == '<bytes>:2:17: warning[dc/invalid-date]: "May 2004" is not a W3CDTF date'
    assert (finding.row, finding.heading, finding.fix) == (2, "dc.date.issued", "safe")


@pytest.mark.filterwarnings("ignore::offprint.OffprintWarning")
def test_damaged_files_give_findings_or_our_own_errors():
    chance = random.Random(1)
    originals = [path.read_bytes() for path in sorted(Path("examples").rglob("*.*"))]
    outcomes = set()
    for _ in range(150):
        damaged = bytearray(chance.choice(originals))
        for _ in range(chance.randint(1, 8)):
            start = chance.randrange(len(damaged))
            damaged[start : start + chance.randint(0, 9)] = chance.randbytes(chance.randint(1, 4))
        try:
            rules = {finding.rule for finding in offprint.check(damaged)}
            offprint.convert(damaged, to="turtle")
            outcomes |= {rule.partition("/")[0] for rule in rules}
            assert "record/internal-error" not in rules
        except offprint.InputError:
            outcomes.add("refused")
    assert {"syntax", "refused"} <= outcomes
