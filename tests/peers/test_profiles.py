"""pySHACL, given a built-in profile and Offprint's RDF, finds what `offprint check` finds."""

import json
import os
import subprocess
from collections import Counter
from functools import cache
from pathlib import Path

import pyshacl
import pytest
import rdflib
from rdflib import SH, Graph, URIRef

EXAMPLES = Path(__file__).parents[2] / "examples"
DATA = Path(os.environ["OFFPRINT_TEST_DATA"])
RULES = "urn:offprint:rule:"
SEVERITIES = {SH.Violation: "error", SH.Warning: "warning", SH.Info: "note"}

SWAP = [
    *(EXAMPLES / name for name in ["thesis.dctext", "article.xml", "faults.xml"]),
    *(DATA / "dctext" / f"ukoln-swap-0{number}.dctext" for number in [1, 2]),
    *sorted((DATA / "epdcx").iterdir()),
    *sorted((DATA / "sword-zip").iterdir()),
]
# Each record under its own profile, and under another, where it has many findings.
OTHERS = [
    (profile, EXAMPLES / "profiles" / name)
    for profile in ["srap-2022", "srap-2025", "escidoc-file", "dc", "openaire-3"]
    for name in ["srap-2022.xml", "srap-2025.ttl", "escidoc-file.xml", "openaire-3.xml"]
] + [
    (profile, EXAMPLES / "formats" / name)
    for profile in ["rioxx-2", "rioxx-3", "etd-ms"]
    for name in ["rioxx-2.xml", "rioxx-3.xml", "etd-ms.xml"]
]
OTHERS += [("openaire-4", path) for path in sorted(DATA.glob("openaire4/examples/*.xml"))]
OTHERS += [("datacite", path) for path in sorted(DATA.glob("datacite/examples/k[34]-*.xml"))]


def run(*arguments):
    command = [os.environ["OFFPRINT"], *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def parse(turtle):
    rdflib.NORMALIZE_LITERALS = False
    return Graph().parse(data=turtle, format="turtle")


@cache
def shapes_of(profile):
    return parse(run("profile", "shacl", profile))


def rule_of(shapes, shape):
    named = [shapes.value(shape, URIRef("urn:offprint:shapes:rule")), shape]
    rules = (node for node in [*named, shapes.value(shape, SH.node)] if str(node).startswith(RULES))
    return next(rules).removeprefix(RULES)


@pytest.mark.parametrize(
    ("profile", "path"), [("swap", path) for path in SWAP] + OTHERS, ids=lambda x: Path(x).name
)
def test_the_findings_are_the_same(profile, path):
    shapes = shapes_of(profile)
    report = pyshacl.validate(parse(run("convert", path, "--to=turtle")), shacl_graph=shapes)[1]
    theirs = Counter(
        (
            rule_of(shapes, report.value(result, SH.sourceShape)),
            SEVERITIES[report.value(result, SH.resultSeverity)],
        )
        for result in report.objects(None, SH.result)
    )
    if path.name == "rioxx-2.xml":
        # Its empty `ali:free_to_read` has a meaning, which the graph cannot show.
        del theirs[f"{profile}/empty-value", "warning"]
    findings = json.loads(run("check", path, "--profile", profile, "--format=json"))["findings"]
    # The rules of syntax/ and record/ are about what a graph cannot show.
    of_shapes = (f for f in findings if f["rule"].startswith(f"{profile}/"))
    assert Counter((f["rule"], f["severity"]) for f in of_shapes) == theirs
