"""Real files give the records and values that Python's own parsers find in them."""

import csv
import json
import os
import re
import subprocess
import zipfile
from collections import Counter
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import pytest

# The files that cannot be read whole, each with the line and the rule of its error.
BROKEN = {
    "dcmi-20070402-11.dctext": (12, "syntax/undeclared-prefix"),
    "dpla-il.xml": (41, "syntax/undeclared-prefix"),
    "ukoln-20060113-07.dctext": (7, "syntax/truncated"),
    "ukoln-ex15.xml": (47, "syntax/truncated"),
}
UNREAD = ["ukoln-20060113-07.dctext", "ukoln-ex15.xml"]


def parse(xml: bytes) -> Element:
    """A tree of local names. Namespaces are left alone, since one file does not declare them."""
    builder, parser = TreeBuilder(), expat.ParserCreate()

    def local(name):
        return name.rpartition(":")[2]

    parser.StartElementHandler = lambda name, attributes: builder.start(
        local(name), {local(key): value for key, value in attributes.items()}
    )
    parser.EndElementHandler = lambda name: builder.end(local(name))
    parser.CharacterDataHandler = builder.data
    parser.Parse(xml, True)
    return builder.close()


def bag(values) -> Counter:
    """The values that are not empty, without their white space."""
    return Counter(filter(None, ("".join(value.split()) for value in values)))


def texts(elements) -> list[str]:
    return ["".join(element.itertext()) for element in elements]


def strings(part):
    """Every value string and value URI in a part of Offprint's JSON."""
    for key, inner in part.items() if isinstance(part, dict) else enumerate(part):
        if key == "text":
            yield inner
        elif not isinstance(inner, str):
            if key == "nonLiteral" and "uri" in inner:
                yield inner["uri"]
            yield from strings(inner)


@pytest.fixture
def values(binary):
    """The values of each record that Offprint reads in a file."""

    def read(path) -> list[Counter]:
        done = subprocess.run([binary, "convert", path, "--to", "json"], capture_output=True)
        if done.returncode == 2:
            assert re.search(rb"no record in any input\n.*:\d+:\d+: ", done.stderr), done.stderr
            return []
        assert done.returncode == (path.name in BROKEN), done.stderr
        records = json.loads(done.stdout)
        return [bag(strings(r)) for r in (records if isinstance(records, list) else [records])]

    return read


def files(data, *patterns):
    found = [path for pattern in patterns for path in sorted(data.glob(pattern))]
    assert found
    return [path for path in found if path.name not in UNREAD]


def test_oai_and_qualified_dublin_core(data, values):
    total = 0
    for path in files(data, "oai/*", "qdc/*"):
        payloads = parse(path.read_bytes()).findall(".//metadata/*")
        expected = [bag(texts(payload)) for payload in payloads if payload.tag != "arXiv"]
        assert values(path) == expected, path
        total += len(expected)
    assert total == 394


def test_eprints_dc_xml(data, values):
    for path in files(data, "epdcx/*", "epdcx-spec-repaired/*", "sword-zip/*"):
        is_zip = path.suffix == ".zip"
        root = parse(zipfile.ZipFile(path).read("mets.xml") if is_zip else path.read_bytes())
        [described] = root.findall("dmdSec//descriptionSet") or root.iter("descriptionSet")
        uris = [statement.get("valueURI", "") for statement in described.iter("statement")]
        expected = bag(texts(described.iter("valueString")) + uris)
        [found] = values(path)
        # The rights section of METS adds a copy, with the day on which its embargo ends.
        embargoes = bag(context.get("start-date", "") for context in root.iter("Context"))
        assert found >= expected + embargoes if embargoes else found == expected, path


def test_dc_text(data, values):
    for path in files(data, "dctext/*"):
        written = re.findall(r"Value ?(?:String|URI)\s*\(", path.read_text(encoding="utf-8"))
        assert [record.total() for record in values(path)] == [len(written)], path


def test_escidoc(data, values):
    for path in files(data, "escidoc/items/*"):
        expected = []
        for component in parse(path.read_bytes()).iter("component"):
            for file in component.iter("file"):
                stated = {child.tag for child in file if (child.text or "").strip()}
                properties = {"content-category": "content-category", "identifier": "pid"}
                lent = [name for term, name in properties.items() if term not in stated]
                lent = [part for name in lent for part in component.findall(f"properties/{name}")]
                expected.append(bag(texts(file) + texts(lent)))
        assert expected and values(path) == expected, path


def test_dspace(data, values):
    for path in files(data, "dspace-saf/*/dublin_core.xml"):
        assert values(path) == [bag(texts(parse(path.read_bytes())))], path
    for path in files(data, "dspace-csv/*"):
        with path.open(encoding="utf-8", newline="") as table:
            rows = list(csv.reader(table))[1:]
        expected = [bag(value for cell in row for value in cell.split("||")) for row in rows]
        assert values(path) == expected, path


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file_gets_a_located_error(data, offprint, name):
    [path] = data.glob(f"*/{name}")
    report = json.loads(offprint("check", path, "--format", "json", status=1))
    errors = [(f["line"], f["rule"]) for f in report["findings"] if f["severity"] == "error"]
    assert BROKEN[name] in errors
    assert report["summary"]["records"] == (name not in UNREAD)


@pytest.mark.parametrize(
    ("syntax", "schema"), [("epdcx", "ukoln-epdcx"), ("oai-dc", "folio-oai_dc")]
)
def test_what_is_written_is_valid_against_its_schema(data, offprint, tmp_path, syntax, schema):
    sources = ["epdcx/*", "dctext/ukoln-swap-*", "oai/eprints-*", "oai/pyoai-*", "dspace-*/*"]
    offprint("convert", "examples/profiles", *files(data, *sources), "--to", syntax, "-o", tmp_path)
    written = files(tmp_path, "*.xml")
    # The schemas import others by names and addresses that the copies do not have.
    catalogue = tmp_path / "catalogue"
    catalogue.write_text(
        f"""<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <system systemId="http://www.w3.org/2001/03/xml.xsd" uri="{data}/xsd/xml_namespace.xsd"/>
        <system systemId="http://www.w3.org/2001/xml.xsd" uri="{data}/xsd/xml_namespace.xsd"/>
        <rewriteSystem systemIdStartString="{data}/xsd/simple"
            rewritePrefix="{data}/xsd/folio-simple"/>
        </catalog>"""
    )
    command = ["xmllint", "--nonet", "--noout", "--schema", data / f"xsd/{schema}.xsd", *written]
    environment = os.environ | {"XML_CATALOG_FILES": str(catalogue)}
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    complaints = [line for line in done.stderr.splitlines() if not line.endswith(" validates")]
    assert (done.returncode, complaints) == (0, []) and len(written) > 300
