"""The OAI-PMH provider, as Sickle and the protocol's schemas see it."""

import json
import re
import shutil
import subprocess
from urllib.request import urlopen

import pytest
from sickle import Sickle

LIST = "verb=ListRecords&metadataPrefix="
GET = "verb=GetRecord&identifier=https://repo.example/"
REQUESTS = {
    "verb=Identify": None,
    "verb=ListMetadataFormats": None,
    "verb=ListMetadataFormats&identifier=https://repo.example/63": None,
    "verb=ListSets": None,
    "verb=ListIdentifiers&metadataPrefix=oai_dc&from=2000-01-01": None,
    f"{LIST}oai_dc": None,
    f"{LIST}epdcx": None,
    f"{GET}42&metadataPrefix=oai_dc": None,
    f"{GET}42&metadataPrefix=epdcx": None,
    f"{GET}92&metadataPrefix=oai_dc": None,
    "": "badVerb",
    "verb=%00%3C": "badVerb",
    f"{LIST}oai_dc&from=yesterday": "badArgument",
    f"{LIST}a+b": "badArgument",
    f"{LIST}oai_dc&from=2004-02-01T10:00:60Z": "badArgument",
    "verb=ListRecords&resumptionToken=%01%22": "badResumptionToken",
    f"{LIST}mods": "cannotDisseminateFormat",
    f"{GET}%25zz%22&metadataPrefix=oai_dc": "idDoesNotExist",
    f"{LIST}oai_dc&until=1999-01-01": "noRecordsMatch",
}


@pytest.fixture(scope="module")
def validate(data, tmp_path_factory):
    """Validates a response and the records in it. The schemas are rewired to import each other."""
    folder = tmp_path_factory.mktemp("schemas")
    for schema in (data / "xsd").iterdir():
        text = schema.read_text("utf-8")
        text = text.replace("http://www.w3.org/2001/03/xml.xsd", "xml_namespace.xsd")
        (folder / schema.name.removeprefix("folio-")).write_text(text, "utf-8")
    imports = {
        "http://www.openarchives.org/OAI/2.0/": "OAI-PMH.xsd",
        "http://www.openarchives.org/OAI/2.0/oai_dc/": "oai_dc.xsd",
        "http://purl.org/eprint/epdcx/2006-11-16/": "ukoln-epdcx.xsd",
    }
    body = "".join(f'<import namespace="{n}" schemaLocation="{f}"/>' for n, f in imports.items())
    (folder / "all.xsd").write_text(
        f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{body}</schema>'
    )
    assert shutil.which("xmllint")

    def run(url: str) -> str:
        response = urlopen(url).read()
        command = ["xmllint", "--nonet", "--noout", "--schema", folder / "all.xsd", "-"]
        done = subprocess.run(command, input=response, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
        return response.decode()

    return run


@pytest.mark.parametrize(("arguments", "error"), REQUESTS.items())
def test_each_verb_and_error_is_valid(site, validate, arguments, error):
    response = validate(f"{site}oai?{arguments}")
    assert re.findall('<error code="(.*?)"', response) == ([error] if error else [])
    while token := re.search("<resumptionToken[^>]*>([^<]+)<", response):
        verb = arguments.split("&")[0]
        response = validate(f"{site}oai?{verb}&resumptionToken={token[1]}")


def test_a_repository_without_sets_says_so(serve, validate):
    assert "noSetHierarchy" in validate(serve("examples/article.xml") + "oai?verb=ListSets")


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_sickle_harvests_every_record(site, offprint, repository, method):
    query = "SELECT ?id { GRAPH ?id {} }"
    rows = json.loads(offprint("query", query, "--repo", repository, "--format", "json"))
    expected = sorted(row["id"]["value"] for row in rows["results"]["bindings"])
    records = list(Sickle(f"{site}oai", http_method=method).ListRecords(metadataPrefix="oai_dc"))
    live = {r.header.identifier: r.metadata for r in records if not r.deleted}
    assert len(records) == len(expected) + 1 > 200
    assert sorted(live) == expected
    assert live["https://repo.example/42"]["creator"][2] == "Dąbrowska, Zofia"
    assert [r.header.identifier for r in records if r.deleted] == ["https://repo.example/92"]


def test_sickle_finds_the_records_of_each_set(site):
    provider = Sickle(f"{site}oai")
    specs = [found.setSpec for found in provider.ListSets()]
    assert len(specs) > 5
    for spec in specs[:20]:
        for header in provider.ListIdentifiers(metadataPrefix="oai_dc", set=spec):
            assert any(f"{own}:".startswith(f"{spec}:") for own in header.setSpecs)
