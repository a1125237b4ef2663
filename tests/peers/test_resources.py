"""OpenAIRE 4 and DataCite as Offprint writes them, against the official schemas and Sickle."""

import csv
import json
import os
import re
import subprocess
from collections import Counter
from urllib.request import urlopen
from xml.etree import ElementTree

import pytest
from conftest import ROOT
from sickle import Sickle

FOLDERS = ["datacite", "datacite-json", "eprints-xml", "etd", "mods", "openaire4", "rioxx", "xoai"]
SCHEMAS = {
    "openaire": "openaire4/xsd/4.0/openaire.xsd",
    "datacite": "datacite/xsd/kernel-4.7/metadata.xsd",
    "wrapper": "datacite/xsd/oai-1.1.xsd",
}
MANUAL = ROOT / "docs/writing-openaire-datacite.md"


@pytest.fixture(scope="module")
def validate(data):
    def run(schema: str, files) -> None:
        catalog = {"XML_CATALOG_FILES": str(data / "openaire4/xsd/catalog.xml")}
        command = ["xmllint", "--nonet", "--noout", "--schema", data / SCHEMAS[schema], *files]
        done = subprocess.run(command, env=os.environ | catalog, capture_output=True, text=True)
        assert done.returncode == 0, [line for line in done.stderr.splitlines() if "error" in line]
        assert done.stderr.count(" validates") == len(files) > 0

    return run


@pytest.fixture(scope="module")
def convert(binary):
    """Writes a file for each record. Returns the files and what was reported."""

    def run(inputs, syntax: str, folder):
        command = [binary, "convert", *inputs, "--to", syntax, "-o", f"{folder}/"]
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
        assert done.returncode in (0, 1), done.stderr
        return sorted(folder.iterdir()), done.stderr

    return run


def records_in(folder):
    endings = (".xml", ".json", ".gz", ".csv")
    files = (path for path in folder.rglob("*") if path.suffix in endings)
    return sorted(path for path in files if "xsd" not in path.parts)


@pytest.mark.parametrize("syntax", ["openaire", "datacite"])
@pytest.mark.parametrize("folder", ["harvests", *FOLDERS])
def test_each_record_is_valid_or_reported(data, convert, validate, tmp_path, folder, syntax):
    inputs = records_in(data / folder)
    records, _ = convert(inputs, "json", tmp_path / "json")
    files, report = convert(inputs, syntax, tmp_path / syntax)
    validate(syntax, files)
    refused = report.count("error[convert/not-written]")
    assert len(files) + refused == len(records)
    assert refused == 0 or syntax == "datacite"


@pytest.mark.parametrize("syntax", ["openaire", "datacite"])
def test_odd_values_in_every_field_leave_the_output_valid(convert, validate, tmp_path, syntax):
    names = "title creator contributor subject description publisher type format identifier source"
    names += " language relation coverage rights date"
    headings = [f"dc.{name}[{tag}]" for name in names.split() for tag in ["en_US", "1 x"]]
    odd = ["\x01", "<a>&]]>'", "http://a.example/b c%zz", "urn:", "10.1/", "\ufffe, \x02", ";", "-"]
    rows = [["dc.date.issued", *headings], *(["2004"] + [value] * len(headings) for value in odd)]
    with (tmp_path / "odd.csv").open("w", encoding="utf-8", newline="") as table:
        csv.writer(table).writerows(rows)
    files, _ = convert([tmp_path / "odd.csv"], syntax, tmp_path / syntax)
    assert len(files) == len(odd)
    validate(syntax, files)


def values(path) -> set[tuple[str, str]]:
    """Each text and attribute of a DataCite resource, by the name that the manual has for it."""
    root = next(e for e in ElementTree.parse(path).iter() if e.tag.endswith("}resource"))
    found = set()
    for part in root:
        for element in part.iter():
            name = element.tag.rpartition("}")[2]
            named = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
            for key, value in [(name, element.text or ""), *named.items()]:
                is_in_item = part.tag.endswith("relatedItems")
                found.add(("relatedItem" if is_in_item else key, standard(value)))
    return {(name, value) for name, value in found if value}


def standard(value: str) -> str:
    """A value without what differs between the spellings of one identifier."""
    value = re.sub(r"\s", "", value).lower().rstrip("/")
    return re.sub(r"^https?://((dx\.)?doi\.org/|orcid\.org/|isni\.org/isni/)?|^doi:", "", value)


def test_datacite_comes_back_from_rdf_but_for_what_the_manual_lists(
    data, binary, convert, validate, tmp_path
):
    lost = set()
    for example in sorted((data / "datacite/examples").glob("k4*")):
        turtle = tmp_path / f"{example.stem}.ttl"
        subprocess.run([binary, "convert", example, "-o", turtle], check=True, capture_output=True)
        [written], _ = convert([turtle], "datacite", tmp_path / example.stem)
        validate("datacite", [written])
        lost |= {name for name, _ in values(example) - values(written)}
    section = MANUAL.read_text("utf-8").partition("## From DataCite to RDF and back")[2]
    first_cells = re.findall(r"^\|(.*?)\|", section, re.MULTILINE)
    assert lost == set(re.findall("`(?:xml:)?(.*?)`", " ".join(first_cells)))


@pytest.fixture(scope="module")
def provider(serve, data) -> str:
    harvests = [data / f"harvests/{name}-0.xml.gz" for name in ["ghent", "nist", "umontreal"]]
    return serve("examples/article.xml", "examples/thesis.dctext", *harvests) + "oai"


def harvest(provider: str, prefix: str) -> dict:
    records = Sickle(provider).ListRecords(metadataPrefix=prefix, ignore_deleted=True)
    return {record.header.identifier: record for record in records}


def save(elements, folder) -> list:
    folder.mkdir()
    for number, element in enumerate(elements):
        (folder / f"{number}.xml").write_bytes(ElementTree.tostring(element))
    return sorted(folder.iterdir())


def payloads(records: dict, path: str) -> list:
    return [ElementTree.fromstring(record.raw).find(path) for record in records.values()]


def test_sickle_harvests_every_record_as_openaire(provider, validate, tmp_path):
    records = harvest(provider, "oai_openaire")
    assert records.keys() == harvest(provider, "oai_dc").keys()
    assert len(records) > 200
    article = records["https://repo.example/42"].metadata
    assert article["creatorName"][2] == "Dąbrowska, Zofia"
    assert article["citationVolume"] == ["31"]
    validate("openaire", save(payloads(records, "{*}metadata/*"), tmp_path / "resources"))


def test_sickle_harvests_the_records_with_a_year_as_datacite(provider, validate, tmp_path):
    records = harvest(provider, "oai_datacite")
    everything = harvest(provider, "oai_openaire")
    dated = {name for name, record in everything.items() if 'dateType="Issued"' in record.raw}
    assert records.keys() == dated < everything.keys()
    headers = Sickle(provider).ListIdentifiers(metadataPrefix="oai_datacite", ignore_deleted=True)
    assert {header.identifier for header in headers} == dated
    validate("wrapper", save(payloads(records, "{*}metadata/*"), tmp_path / "wrappers"))
    validate("datacite", save(payloads(records, ".//{*}payload/*"), tmp_path / "resources"))

    undated = min(everything.keys() - dated)
    answer = urlopen(f"{provider}?verb=GetRecord&metadataPrefix=oai_datacite&identifier={undated}")
    assert b"cannotDisseminateFormat" in answer.read()
    formats = Sickle(provider).ListMetadataFormats(identifier=undated)
    assert [found.metadataPrefix for found in formats] == ["oai_dc", "dcds", "oai_openaire"]


MANDATORY = {
    "datacite:title": "title",
    "datacite:creatorName": "creator",
    "datacite:identifier": "identifier",
    "datacite:date": "date",
    "oaire:resourceType": "type",
    "datacite:rights": "access",
}


@pytest.mark.parametrize("folder", ["harvests", "dspace-csv", "qdc", "xoai"])
def test_the_profile_foretells_what_the_conversion_lacks(data, binary, tmp_path, folder):
    def run(*arguments):
        return subprocess.run([binary, *arguments], capture_output=True, encoding="utf-8")

    def errors(*inputs) -> list[dict]:
        report = run("check", *inputs, "--profile", "openaire-4", "--format", "json").stdout
        return [found for found in json.loads(report)["findings"] if found["severity"] == "error"]

    inputs = records_in(data / folder)
    rules = {element: f"openaire-4/missing-{name}" for element, name in MANDATORY.items()}
    foretold = [error for error in errors(*inputs) if error["rule"] in rules.values()]
    assert foretold

    output = tmp_path / "converted.xml"
    report = run("convert", *inputs, "--to", "openaire", "-o", output).stderr
    counts = re.findall(r"^ +(\d+)  (\S+)$", report, re.MULTILINE)
    reported = {rules[element]: int(count) for count, element in counts if element in rules}
    assert reported == Counter(error["rule"] for error in foretold)

    found = errors(output)
    assert reported == Counter(error["rule"] for error in found)
    if folder == "harvests":
        assert {(e["record"], e["rule"]) for e in found} == {
            (e["record"], e["rule"]) for e in foretold
        }
