"""Offprint and pySHACL give the same results on random shapes and graphs, and on real ones."""

import json
import os
import re
import subprocess
from collections import Counter
from pathlib import Path

import pyshacl
import pytest
import rdflib
from random_shacl import PREFIXES, random_advanced_case, random_case, random_rdfs_case
from rdflib import RDFS, SH, BNode, Graph, URIRef

CASES = int(os.environ.get("OFFPRINT_CASES", 200))
FIELDS = [SH.sourceShape, SH.sourceConstraintComponent, SH.resultSeverity, SH.focusNode, SH.value]


def parse(turtle: str) -> Graph:
    # pySHACL turns this back on after each validation.
    rdflib.NORMALIZE_LITERALS = False
    return Graph().parse(data=turtle, format="turtle")


def results(report: Graph) -> Counter:
    def fields(result):
        terms = [report.value(result, field) for field in FIELDS]
        path = report.value(result, SH.resultPath)
        named = [URIRef(f"urn:blank:{t}") if isinstance(t, BNode) else t for t in terms]
        return (*named, "a complex path" if isinstance(path, BNode) else path)

    return Counter(map(fields, report.objects(None, SH.result)))


def report(*arguments) -> str:
    command = [os.environ["OFFPRINT"], "check", "--format=shacl", *arguments]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert run.returncode in (0, 1), run.stderr
    return run.stdout


def ours(shapes: str, data: Graph, tmp_path, *options) -> Counter:
    (tmp_path / "shapes.ttl").write_text(shapes, "utf-8")
    data.serialize(tmp_path / "data.nt", format="nt", encoding="utf-8")
    turtle = report(*options, "--shapes", tmp_path / "shapes.ttl", tmp_path / "data.nt")
    return results(parse(re.sub(r"(sh:focusNode|sh:value) _:(\w+)", r"\1 <urn:blank:\2>", turtle)))


def theirs(shapes: str, data: Graph, **options) -> Counter:
    return results(pyshacl.validate(data, shacl_graph=parse(shapes), **options)[1])


@pytest.mark.parametrize("seed", range(CASES))
def test_random_case(seed, tmp_path):
    shapes, data = random_case(seed)
    assert ours(shapes, data, tmp_path) == theirs(shapes, data), shapes


@pytest.mark.parametrize("seed", range(CASES // 4))
def test_random_case_with_rdfs(seed, tmp_path):
    shapes, data = random_rdfs_case(seed)
    expected = theirs(shapes, data, inference="rdfs")
    assert ours(shapes, data, tmp_path, "--infer=rdfs") == expected, shapes


@pytest.mark.parametrize("seed", range(CASES // 4))
def test_random_case_with_rules_and_functions(seed, tmp_path):
    shapes, data = random_advanced_case(seed)
    expected = theirs(shapes, data, advanced=True, iterate_rules=True)
    assert ours(shapes, data, tmp_path, "--infer=rules") == expected, shapes


@pytest.mark.parametrize(
    ("make", "inference"), [(random_rdfs_case, "rdfs"), (random_advanced_case, "rules")]
)
def test_inference_changes_the_results_of_most_random_cases(make, inference, tmp_path):
    cases = [(*make(seed), tmp_path) for seed in range(20)]
    assert sum(ours(*case) != ours(*case, f"--infer={inference}") for case in cases) > 10


def published_pairs() -> list[list[str]]:
    """Shapes files, a data file and the number of results. Without outside data there is none."""
    if "OFFPRINT_TEST_DATA" not in os.environ:
        return []
    table = Path(os.environ["OFFPRINT_TEST_DATA"], "shacl-real/pairs.tsv").read_text("utf-8")
    return [row.split("\t") for row in table.splitlines()[1:]]


# Where pySHACL is to put relative IRIs, and where Offprint does.
BASE, RELATIVE = "http://relative.example/", "urn:offprint:relative:"


def with_local_context(path: Path) -> tuple[str, list[str]]:
    """JSON-LD with each context in place of its URL, and the options that tell Offprint as much."""
    document, options = json.loads(path.read_bytes()), []

    def local(context):
        if not isinstance(context, str):
            return context
        if re.fullmatch(r"https?://schema\.org/?", context):
            return {"@vocab": "http://schema.org/"}
        copy = path.with_name("context.jsonld")
        options.append(f"--resolve={context}={copy}")
        return json.loads(copy.read_bytes())["@context"]

    contexts = document["@context"]
    document["@context"] = list(map(local, contexts if isinstance(contexts, list) else [contexts]))
    return json.dumps(document), options


def comparable(found: Counter) -> Counter:
    """Results without the labels of blank nodes, and with one spelling of relative IRIs."""

    def term(term):
        if not isinstance(term, URIRef):
            return term
        return "[]" if term.startswith("urn:blank:") else term.replace(BASE, RELATIVE)

    return Counter(tuple(map(term, result)) for result in found.elements())


@pytest.mark.parametrize(("shapes", "name", "count"), published_pairs())
def test_published_shapes_and_data(shapes, name, count, data):
    rdflib.NORMALIZE_LITERALS = False
    files, path = (
        [data / "shacl-real" / file for file in shapes.split()],
        data / "shacl-real" / name,
    )
    shapes_graph, graph, options = Graph(), Graph(), []
    for file in files:
        shapes_graph.parse(file, publicID=BASE)
    if path.suffix == ".ttl":
        graph.parse(path, publicID=BASE)
    else:
        text, options = with_local_context(path)
        graph.parse(data=text, format="json-ld", base=BASE)
    expected = results(pyshacl.validate(graph, shacl_graph=shapes_graph, advanced=True)[1])
    options += [f"--shapes={file}" for file in files]
    found = results(parse(report("--infer=rules", *options, path)))
    assert comparable(found) == comparable(expected)
    assert found.total() == int(count)


# Where the two differed: the constraints, the data, and how many results SHACL asks for.
DEPARTURES = {
    # SHACL 2.3.1 takes the meaning of paths from SPARQL, where ^(p/q) is ^q/^p.
    "inverse of a sequence": (
        "sh:path [ sh:inversePath ( ex:p ex:q ) ] ; sh:minCount 1",
        "ex:c ex:p ex:b . ex:b ex:q ex:a .",
        0,
    ),
    # SHACL 4.4.1: a blank node is a result, whatever the length.
    "length of a blank node": ("sh:path ex:p ; sh:minLength 0", "ex:a ex:p [] .", 1),
    # SHACL 4.3 and 4.5: a comparison that is an error in SPARQL gives a result.
    "boolean and number": ("sh:path ex:p ; sh:maxInclusive 2", "ex:a ex:p true .", 1),
    "number and time": (
        "sh:path ex:p ; sh:minInclusive '2020-01-01T00:00:00Z'^^xsd:dateTime",
        "ex:a ex:p 1 .",
        1,
    ),
    "text in a language": ("sh:path ex:p ; sh:minExclusive 'a'", "ex:a ex:p 'a'@en .", 1),
    "ill-formed date": (
        "sh:path ex:p ; sh:maxInclusive 1",
        "ex:a ex:p '2021-02-29'^^xsd:date .",
        1,
    ),
    "order of IRIs": ("sh:path ex:p ; sh:lessThan ex:q", "ex:a ex:p ex:b ; ex:q ex:c .", 1),
    "order of blank nodes": ("sh:path ex:p ; sh:lessThan ex:q", "ex:a ex:p [] ; ex:q 1 .", 1),
}


@pytest.mark.parametrize("name", DEPARTURES)
def test_the_specification_decides(name, tmp_path):
    constraints, data, expected = DEPARTURES[name]
    shapes, data = f"{PREFIXES} ex:S sh:targetNode ex:a ; {constraints} .", parse(PREFIXES + data)
    assert ours(shapes, data, tmp_path).total() == expected
    try:
        count = theirs(shapes, data).total()
    except pyshacl.errors.ReportableRuntimeError:
        return
    assert count != expected, "pySHACL now agrees: let the generator make this case"


def test_rdfs_says_nothing_about_a_literal(tmp_path):
    """No triple of RDF has a literal as its subject, but pySHACL infers such triples."""
    shapes = f"{PREFIXES} ex:S sh:targetClass ex:A ; sh:nodeKind sh:IRI ."
    data = parse(f"{PREFIXES} ex:p <{RDFS.range}> ex:A . ex:a ex:p 1 .")
    assert ours(shapes, data, tmp_path, "--infer=rdfs").total() == 0
    assert theirs(shapes, data, inference="rdfs").total() == 1
