"""Fixing, converting, querying, reading, and a repository."""

import datetime
import io
import pickle
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import offprint

ARTICLE = "examples/article.xml"
EXPORT = "examples/export.csv"
DAMAGED = b"<metadata xmlns:dc='http://purl.org/dc/elements/1.1/'>\n<dc:title>On tides</dc:titel>"


def test_fixing_gives_the_bytes_of_the_command(command):
    original = Path(EXPORT).read_bytes()
    expected = command("fix", "-", "--unsafe", input=original)
    assert expected != original

    assert offprint.fix(original, unsafe=True).content == expected
    assert offprint.fix(EXPORT, diff=True).content == command("fix", EXPORT, "--diff")
    assert offprint.fix(EXPORT, unsafe=True, output="copy").written == [Path("copy/export.csv")]
    assert Path(EXPORT).read_bytes() == original
    fixed = offprint.fix(EXPORT, unsafe=True)
    assert Path(EXPORT).read_bytes() == Path("copy/export.csv").read_bytes() == expected
    assert fixed.fixed["dc/invalid-date"] > 0 and 0 < fixed.changed <= fixed.records
    with pytest.raises(offprint.Error, match="written to files"):
        _ = fixed.text


def test_an_open_text_file_is_fixed_as_its_bytes_are():
    table = "dc.title,dc.date\r\nÜber Gezeiten,May 2004\r\n"
    for encoding in ["utf-8-sig", "utf-16", "cp437"]:
        Path("a.csv").write_bytes(table.encode(encoding))
        with open("a.csv", encoding=encoding) as file:
            fixed = offprint.fix(file)
        assert fixed.text == table.replace("May 2004", "2004-05")
        assert encoding == "cp437" or fixed.content == fixed.text.encode(encoding)


def test_fixed_text_comes_back_as_text():
    table = "dc.title,dc.date\nÜber Gezeiten,May 2004\n"
    for given in [io.StringIO(table), table.encode("utf-16")]:
        assert offprint.fix(given).text == table.replace("May 2004", "2004-05")


@pytest.mark.filterwarnings("ignore::offprint.OffprintWarning")
@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"to": "nquads", "as_": "swap"}, "--to nquads --as swap"),
        ({"to": "turtle", "plain": True, "base": "urn:x:"}, "--to turtle --plain --base urn:x:"),
        ({"to": "oai-dc", "copies": True}, "--to oai-dc --copies"),
        ({"to": "csv", "fix": True, "only": "invalid-date"}, "--to csv --fix --only invalid-date"),
    ],
)
def test_converting_gives_the_bytes_of_the_command(command, harvests, options, flags):
    inputs = [ARTICLE, EXPORT, *harvests[:3]]
    assert offprint.convert(inputs, **options).content == command(
        "convert", *inputs, *flags.split()
    )


def test_a_conversion_goes_to_a_path_a_file_or_a_folder():
    converted = offprint.convert(ARTICLE, to="turtle")
    text, binary = io.StringIO(), io.BytesIO()
    for output in [text, binary, "folder/"]:
        assert offprint.convert(ARTICLE, to="turtle", output=output).content is None
    assert offprint.convert(ARTICLE, output=Path("a.ttl")).format == "turtle"
    [in_folder] = Path("folder").iterdir()
    assert text.getvalue() == converted.text
    assert {binary.getvalue(), in_folder.read_bytes(), Path("a.ttl").read_bytes()} == {
        converted.content
    }


def test_what_is_left_out_is_warned_of():
    with pytest.warns(offprint.OffprintWarning, match="not everything was carried into bibtex"):
        assert offprint.convert(ARTICLE, to="bibtex").losses[0].times > 0
    Path("a.nt").write_text('<urn:x:a> <http://purl.org/dc/terms/title> "A" .')
    with pytest.warns(offprint.OffprintWarning, match="a.nt cannot be edited"):
        offprint.fix(EXPORT, "a.nt", diff=True)
    operations = [
        lambda: offprint.convert(DAMAGED, ARTICLE, to="turtle"),
        lambda: offprint.query("works", DAMAGED, ARTICLE),
        lambda: offprint.Repository("repo").load(DAMAGED, ARTICLE),
        lambda: offprint.fix(DAMAGED),
    ]
    for operation in operations:
        with pytest.warns(offprint.OffprintWarning, match=r"<bytes>:2:\d+: error"):
            assert [finding.line for finding in operation().findings] == [2]
    with pytest.warns(offprint.OffprintWarning, match="<bytes>:2"):
        assert len(list(offprint.read(DAMAGED, ARTICLE))) == 1


def test_terms_become_python_values():
    terms = '<urn:x:a> "text" "Text"@de 7 2.5 1e3 true "2004"^^xsd:gYear "x"^^xsd:integer UNDEF'
    answer = offprint.query(f"SELECT ?value {{ VALUES ?value {{ {terms} }} }}", ARTICLE)
    values = [row["value"] for row in answer]
    assert values == ["urn:x:a", "text", "Text", 7, Decimal("2.5"), 1000.0, True, "2004", "x", None]
    names = "IRI str Literal int Decimal float bool Literal Literal NoneType"
    assert [type(value).__name__ for value in values] == names.split()
    again = pickle.loads(pickle.dumps(values))
    assert (again[2].language, again[7].datatype[-5:]) == ("de", "gYear")


def test_odd_rows_come_back_as_they_were():
    def rows(pattern):
        return list(offprint.query(f"SELECT * {{ {pattern} }}", ARTICLE))

    assert rows("") == [{}]
    assert rows("{} UNION {}") == [{}, {}]
    texts = rows(r'VALUES ?a { "" UNDEF "\t\n\r\"\\ \u0000 ?a" "=1" UNDEF }')
    assert [row["a"] for row in texts] == ["", None, '\t\n\r"\\ \0 ?a', "=1", None]


def test_each_form_of_query_is_a_table():
    assert offprint.query("ASK { ?s dc:title ?o }", ARTICLE)
    assert not offprint.query("ASK { ?s dc:title 7 }", ARTICLE)
    graph = offprint.query("CONSTRUCT WHERE { ?s dc:subject ?o }", ARTICLE)
    assert graph.columns == ["subject", "predicate", "object"]
    assert isinstance(next(graph)["object"], offprint.BlankNode)
    assert offprint.query("SELECT (false AS ?answer) {}", ARTICLE)
    numbers = offprint.query("SELECT ?n { VALUES ?n { 9007199254740993 UNDEF } }", ARTICLE)
    assert numbers.to_pandas()["n"][0] == 9007199254740993
    empty = offprint.query("SELECT ?a ?b { ?a <urn:x:none> ?b }", ARTICLE).to_pandas()
    assert (len(empty), list(empty.columns)) == (0, ["a", "b"])


def test_a_saved_query_gives_the_rows_of_the_command(command, harvests):
    frame = offprint.query("output-by-year", harvests[:4], as_="swap").to_pandas()
    expected = command("query", "output-by-year", *harvests[:4], "--as", "swap", "--format", "csv")
    assert len(frame) > 5
    assert frame.to_csv(index=False).splitlines() == expected.decode().splitlines()


def test_records_have_their_statements_and_their_places(harvests):
    [work] = offprint.read(ARTICLE)
    assert (work.id, work.file, work.syntax) == (
        "https://repo.example/42",
        ARTICLE,
        "Eprints DC XML",
    )
    assert work.values("dc:title") == work.values("http://purl.org/dc/elements/1.1/title") != []
    harvested = next(offprint.read(harvests[0]))
    assert (harvested.id, harvested.line) == ("item:28146", 35) and harvested.datestamp
    frame = offprint.read(ARTICLE).to_pandas()
    assert len(frame) >= sum(len(description.statements) for description in work.descriptions)
    assert "_:german" in set(frame[frame["property"] == "eprint:isExpressedAs"]["uri"])
    assert "_:german" in set(frame["resource"])


def test_a_repository_is_the_one_that_the_command_knows(command, findings_of_command):
    repository = offprint.Repository("repo")
    loaded = repository.load(ARTICLE, EXPORT, fix=True)
    assert loaded.added > 2 and loaded.fixed > 0
    assert repository.remove(["https://repo.example/42", "urn:x:none"]).unknown == ["urn:x:none"]
    assert len(list(offprint.read(repository))) == loaded.added - 1
    titles = "SELECT ?title { ?work dc:title ?title } ORDER BY ?title"
    expected = command("query", titles, "--repo", "repo", "--format", "csv").decode()
    assert repository.query(titles).to_pandas().to_csv(index=False).split() == expected.split()
    found = [finding._asdict() for finding in offprint.check(repository, with_="plan-s")]
    assert found == findings_of_command("--repo", "repo", "--with", "plan-s") != []


def test_an_invalid_record_can_be_refused():
    with pytest.warns(offprint.OffprintWarning):
        loaded = offprint.Repository("repo").load("examples/faults.xml", require_valid=True)
    assert (loaded.added, loaded.refused) == (0, 1)


def test_a_harvest_fetches_and_then_keeps_up(provider):
    repository = offprint.Repository("repo")
    assert repository.harvest(provider).added == 2
    again = repository.harvest(provider, all=True, prune=True, overlap=datetime.timedelta(0))
    assert (again.unchanged, again.vanished, again.is_incomplete) == (2, [], False)
    shutil.rmtree("repo")
    long_ago = datetime.datetime(2001, 1, 1, tzinfo=datetime.UTC)
    assert repository.harvest(provider, from_date=long_ago.date(), until_date=long_ago).added == 0
    with pytest.raises(offprint.ServerError, match="404"):
        repository.harvest(f"{provider}/nothing", retries=0)
