"""RDFLib reads the same graph from each RDF syntax that `convert` writes."""

import pytest
import rdflib
from rdflib import RDF, Graph, URIRef
from rdflib.compare import to_isomorphic

FORMATS = {"turtle": "turtle", "jsonld": "json-ld", "rdfxml": "xml"}
AUTHOR_LIST = URIRef("http://purl.org/ontology/bibo/authorList")


@pytest.fixture
def read(offprint, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)

    def read(path, syntax) -> Graph:
        text = offprint("convert", path, "--to", syntax)
        return Graph().parse(data=text, format=FORMATS.get(syntax, "nt"))

    return read


def test_each_syntax_gives_the_graph_of_the_n_triples(read, data):
    real = ["dctext/ukoln-swap-02.dctext", "epdcx/edina-rjbroker-323.xml", "qdc/dpla-in.xml"]
    examples = ["thesis.dctext", "article.xml", "faults.xml", "profiles"]
    for path in [f"examples/{name}" for name in examples] + [data / name for name in real]:
        expected = to_isomorphic(read(path, "ntriples"))
        assert len(expected) > 5
        # One of that deposit's properties ends with a slash, which RDF/XML cannot write.
        for syntax in FORMATS.keys() - ({"rdfxml"} if "edina" in str(path) else set()):
            assert to_isomorphic(read(path, syntax)) == expected, (path, syntax)


@pytest.mark.parametrize("syntax", ["turtle", "jsonld"])
def test_15000_authors_keep_their_order(read, tmp_path, syntax):
    names = [f"Author {number * 7919 % 15_000}" for number in range(15_000)]
    statements = "".join(
        f'Statement ( PropertyURI ( dc:creator ) ValueString ( "{name}" ) )\n' for name in names
    )
    path = tmp_path / "collider.dctext"
    path.write_text(
        "@prefix dc: <http://purl.org/dc/elements/1.1/> .\n"
        f"DescriptionSet ( Description ( ResourceURI ( <urn:x:paper> ) {statements} ) )"
    )
    graph = read(path, syntax)
    authors = graph.items(graph.value(URIRef("urn:x:paper"), AUTHOR_LIST))
    assert [str(graph.value(author, RDF.value)) for author in authors] == names
