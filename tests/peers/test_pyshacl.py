"""Offprint and pySHACL give the same results on random shapes and graphs."""

import os
import re
import subprocess
from collections import Counter

import pyshacl
import pytest
import rdflib
from random_shacl import PREFIXES, random_case
from rdflib import SH, BNode, Graph, URIRef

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


def ours(shapes: str, data: Graph, tmp_path) -> Counter:
    (tmp_path / "shapes.ttl").write_text(shapes, "utf-8")
    data.serialize(tmp_path / "data.nt", format="nt", encoding="utf-8")
    files = ["--shapes", tmp_path / "shapes.ttl", tmp_path / "data.nt"]
    command = [os.environ["OFFPRINT"], "check", "--format=shacl", *files]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert run.returncode in (0, 1), run.stderr
    return results(
        parse(re.sub(r"(sh:focusNode|sh:value) _:(\w+)", r"\1 <urn:blank:\2>", run.stdout))
    )


def theirs(shapes: str, data: Graph) -> Counter:
    return results(pyshacl.validate(data, shacl_graph=parse(shapes))[1])


@pytest.mark.parametrize("seed", range(CASES))
def test_random_case(seed, tmp_path):
    shapes, data = random_case(seed)
    assert ours(shapes, data, tmp_path) == theirs(shapes, data), shapes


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
