"""`offprint.validate` beside `pyshacl.validate`."""

import io
from collections import Counter
from pathlib import Path

import pyshacl
import pytest
from rdflib import RDF, SH, XSD, BNode, Dataset, Graph, Literal, URIRef
from rdflib.compare import isomorphic

import offprint

PREFIXES = """
@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix ex: <https://books.example/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
SHAPES = f"""{PREFIXES}
ex:Book sh:targetClass ex:Book ;
    sh:property [ sh:path ex:title ; sh:name "title" ; sh:minCount 1 ; sh:message "no title"@en ] ,
        [ sh:path ( ex:author ex:born ) ; sh:datatype xsd:integer ; sh:severity sh:Warning ] ,
        [ sh:path [ sh:inversePath ex:holds ] ; sh:minCount 1 ; sh:severity sh:Info ] .
ex:Thesis a sh:NodeShape ; sh:targetSubjectsOf ex:degree ;
    sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate rdfs:comment ; sh:object "x" ] ;
    sh:property [ sh:path rdfs:comment ; sh:minCount 1 ] .
"""
DATA = f"""{PREFIXES}
ex:emma a ex:Book ; ex:title "Emma" ; ex:author [ ex:born "17\\"75\\n"^^xsd:string, "early"@en ] .
[ a ex:Book ; ex:pages 7 ] .
ex:odyssey a ex:Epic .
ex:thesis ex:degree "PhD" .
"""
ONTOLOGY = f"{PREFIXES} ex:Epic rdfs:subClassOf ex:Book ."
FIELDS = [
    SH.focusNode,
    SH.resultPath,
    SH.value,
    SH.resultSeverity,
    SH.sourceShape,
    SH.sourceConstraintComponent,
]

pytestmark = pytest.mark.filterwarnings(
    "ignore:.*which is skipped; add (advanced=True|--infer rules)"
)


def graph(text: str) -> Graph:
    return Graph().parse(data=text, format="turtle")


def results(report: Graph) -> Counter:
    return Counter(
        tuple(report.value(result, field) for field in FIELDS)
        for result in report.objects(None, SH.result)
    )


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"advanced": True},
        {"ont_graph": graph(ONTOLOGY), "inference": "rdfs"},
        {"inference": "none", "abort_on_first": False, "meta_shacl": False, "js": False},
    ],
)
def test_the_results_are_about_the_same_terms(options):
    data, shapes = graph(DATA), graph(SHAPES)
    ours = offprint.validate(data, shacl_graph=shapes, **options)
    assert isomorphic(data, graph(DATA))
    theirs = pyshacl.validate(data, shacl_graph=shapes, **options)
    assert ours[0] is theirs[0] is False
    assert results(ours[1]) == results(theirs[1])
    assert ours[2].splitlines()[:3] == theirs[2].splitlines()[:3]


def test_the_report_is_the_same_graph_but_for_the_wording_of_messages():
    data, shapes = graph(DATA), graph(SHAPES)
    reports = [
        validate(data, shacl_graph=shapes)[1] for validate in (offprint.validate, pyshacl.validate)
    ]
    for report in reports:
        assert (None, SH.resultMessage, Literal("no title", "en")) in report
        assert (None, SH.name, Literal("title")) in report
        assert (None, URIRef("https://books.example/pages"), Literal(7)) in report
    assert set(reports[0].predicates()) == set(reports[1].predicates())


@pytest.mark.parametrize("severity", ["Violation", "Warning", "Info"])
@pytest.mark.parametrize("option", ["allow_infos", "allow_warnings", "abort_on_first"])
def test_severities_count_as_in_pyshacl(severity, option):
    shapes = (
        f"{PREFIXES} ex:S a sh:NodeShape ; sh:targetNode 1 ; sh:in () ; sh:severity sh:{severity} ."
    )
    ours, theirs = (
        validate(Graph(), shacl_graph=graph(shapes), **{option: True})
        for validate in (offprint.validate, pyshacl.validate)
    )
    assert (ours[0], results(ours[1])) == (theirs[0], results(theirs[1]))
    assert (
        ours[1].value(ours[1].value(None, RDF.type, SH.ValidationReport), SH.conforms).value
        is ours[0]
    )


def test_graphs_may_be_given_in_every_form():
    Path("data.ttl").write_text(DATA)
    Path("shapes.ttl").write_text(SHAPES)
    dataset = Dataset()
    dataset.graph(URIRef("urn:x:g")).parse(data=DATA, format="turtle")
    calls = [
        ("data.ttl", "shapes.ttl"),
        (Path("data.ttl").resolve().as_uri(), Path("shapes.ttl")),
        (DATA, SHAPES.encode()),
        (io.BytesIO(DATA.encode()), io.StringIO(SHAPES)),
        (dataset, graph(SHAPES)),
        ([graph(DATA), Graph()], SHAPES),
        ([Graph(), "data.ttl"], [SHAPES]),
        ([graph(DATA), b"<urn:x:a> <urn:x:b> 1 ."], SHAPES),
        (DATA + SHAPES, None),
        (io.BytesIO((DATA + SHAPES).encode()), None),
    ]
    for data, shapes in calls:
        conforms, report, text = offprint.validate(data, shapes)
        assert (conforms, results(report).total()) == (False, 6), (data, shapes)
    assert "Location: data.ttl:6:" in offprint.validate("data.ttl", "shapes.ttl")[2]
    serialised = offprint.validate(DATA, SHAPES, serialize_report_graph=True)[1]
    assert results(Graph().parse(data=serialised)).total() == 6
    assert results(offprint.validate(DATA, SHAPES, abort_on_first=True)[1]).total() == 1


def test_terms_that_no_parser_would_take_come_back_as_they_were():
    data, shapes = Graph(), graph(f"{PREFIXES} ex:S sh:targetObjectsOf ex:p ; sh:in () .")
    terms = [URIRef("no iri>"), BNode("no label"), Literal("01", datatype=XSD.int, normalize=False)]
    for term in terms:
        data.add((URIRef("urn:x:a"), URIRef("https://books.example/p"), term))
    assert set(offprint.validate(data, shapes)[1].objects(None, SH.value)) == set(terms)


def test_relative_iris_are_those_that_rdflib_makes():
    Path("a ü").mkdir()
    text = f"{PREFIXES} <#x> a <#B> . <#S> sh:targetClass <#B>, <../B> ; sh:in () . <y> a <../B> ."
    Path("a ü/one.ttl").write_text(text)
    path = "examples/../a ü/one.ttl"
    for data, shapes in [(path, path), (Graph().parse("a ü/one.ttl"), path), (text, text)]:
        expected = results(pyshacl.validate(data, shacl_graph=shapes)[1])
        assert results(offprint.validate(data, shapes)[1]) == expected
        assert expected.total() == 2


def test_plain_and_typed_strings_stay_apart():
    data = graph(f'{PREFIXES} ex:a ex:p "x" . ex:b ex:p "x"^^xsd:string .')
    shapes = graph(f"{PREFIXES} ex:S sh:targetSubjectsOf ex:p ; sh:path ex:p ; sh:maxLength 0 .")
    expected = results(pyshacl.validate(data, shacl_graph=shapes)[1])
    assert results(offprint.validate(data, shapes)[1]) == expected


def test_a_context_is_not_fetched_but_may_have_a_copy():
    url = "https://books.example/context"
    Path("context.jsonld").write_text('{"@context": {"@vocab": "https://books.example/"}}')
    data = [Graph(), f'{{"@context": "{url}", "@id": "urn:x:a", "@type": "Book"}}']
    with pytest.raises(offprint.InputError, match="is not fetched"):
        offprint.validate(data, SHAPES)
    text = offprint.validate(data, SHAPES, resolve={url: "context.jsonld"})[2]
    assert 'sh:minCount 1 ; sh:name "title" ; sh:path ex:title ]' in text


def test_imports_are_not_followed_as_by_default_in_pyshacl():
    Path("more.ttl").write_text(SHAPES)
    imports = "<urn:x:o> <http://www.w3.org/2002/07/owl#imports> <more.ttl> ."
    Path("shapes.ttl").write_text(f"{PREFIXES} {imports} ex:S sh:targetNode 1 ; sh:in (1) .")
    assert offprint.validate(DATA, "shapes.ttl")[0]
    assert not offprint.check(DATA.encode(), shapes="shapes.ttl").is_valid


@pytest.mark.parametrize(
    "options",
    [
        {"js": True},
        {"meta_shacl": True},
        {"do_owl_imports": True},
        {"sparql_mode": True},
        {"debug": True},
        {"inference": "owlrl"},
        {"inference": "rdfs", "inplace": True},
        {"advanced": True, "iterate_rules": False},
        {"focus_nodes": ["ex:emma"]},
        {"use_shapes": ["ex:Book"]},
        {"max_validation_depth": 3},
        {"max_validation_depth": 0},
        {"multi_data_graphs_mode": "validate_each"},
        {"data_graph_format": "hext"},
        {"ont_graph": "https://books.example/ontology"},
        {"no_such_option": False},
    ],
)
def test_an_option_that_is_lacking_is_never_ignored(options):
    with pytest.raises(offprint.UnsupportedOptionError):
        offprint.validate(DATA, SHAPES, **options)


def test_cases_of_the_w3c_give_pyshacls_results(data):
    folder = data / "w3c-shacl"
    cases = [
        path for path in sorted(folder.rglob("*.ttl")) if path.parent.name in ("path", "property")
    ]
    compared = 0
    for case in cases:
        both = Graph().parse(case)
        if (None, SH.path, None) not in both or (None, SH.result, None) not in both:
            continue
        expected = results(pyshacl.validate(both)[1])
        assert results(offprint.validate(both)[1]) == expected, case
        compared += bool(expected)
    assert compared > 40
