"""BibTeX, RIS and CSL-JSON of real harvests, as bibtexparser, rispy and citeproc-py read them."""

import gzip
import html
import json
import re
import warnings
from xml.etree import ElementTree

import bibtexparser
import citeproc
import pytest
import rispy
from bibtexparser.middlewares import SeparateCoAuthors, SplitNameParts
from citeproc.source.json import CiteProcJSON

DC = "{http://purl.org/dc/elements/1.1/}"
OAI = "{http://www.openarchives.org/OAI/2.0/}"
SYMBOLS = {
    "textbraceleft": "{",
    "textbraceright": "}",
    "textbackslash": "\\",
    "textasciitilde": "~",
    "textasciicircum": "^",
    "textless": "<",
    "textgreater": ">",
    "textbar": "|",
}


def printed(tex: str) -> str:
    """What TeX prints. A special character that is not escaped fails the test."""

    def token(found: re.Match) -> str:
        assert found[0] not in set("\\&%$#_~^"), tex
        return SYMBOLS[found[1]] if found[1] else found[2] or ""

    return re.sub(r"\\([a-z]+)\{\}|\\([&%$#_])|[{}\\&%$#_~^]", token, tex)


def letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text)


def whole_name(name: dict) -> str:
    return name.get("literal") or f"{name['family']}, {name['given']}"


@pytest.fixture(scope="module")
def harvests(data):
    return sorted((data / "harvests").iterdir())


@pytest.fixture(scope="module")
def sources(harvests) -> list[ElementTree.Element]:
    """The metadata of each record, in the order of the output."""
    trees = (ElementTree.parse(gzip.open(path)) for path in harvests)
    return [found for tree in trees for found in tree.iter(f"{OAI}metadata") if len(found)]


@pytest.fixture(scope="module")
def items(offprint, harvests) -> list[dict]:
    return json.loads(offprint("convert", *harvests, "--to", "csl-json"))


def test_each_record_has_an_item_with_its_title_and_year(sources, items):
    assert len(items) == len(sources) > 1500
    assert len({item["id"] for item in items}) == len(items)
    for source, item in zip(sources, items, strict=True):
        titles = [html.unescape(title.text or "") for title in source.iter(f"{DC}title")]
        if titles and not re.search(r"[<\\$]", titles[0]):
            assert letters(item.get("title", "")) == letters(titles[0])
        if "issued" in item:
            assert str(item["issued"]["date-parts"][0][0]) in "".join(source.itertext())


def test_no_fact_is_invented(sources, items):
    for source, item in zip(sources, items, strict=True):
        text = letters(html.unescape(html.unescape(" ".join(source.itertext())))).lower()
        facts = [item.get(name, "") for name in ["container-title", "volume", "issue", "publisher"]]
        facts += [item.get(name, "") for name in ["ISSN", "ISBN", "DOI"]]
        facts += [item.get("page", "").split("-")[0]]
        facts += [part for name in item.get("author", []) for part in name.values()]
        assert [fact for fact in facts if letters(fact).lower() not in text] == []


def test_bibtexparser_reads_the_same_values(offprint, harvests, items):
    library = bibtexparser.parse_string(
        offprint("convert", *harvests, "--to", "bibtex"),
        append_middleware=[SeparateCoAuthors(), SplitNameParts()],
    )
    assert library.failed_blocks == library.comments == []
    for entry, item in zip(library.entries, items, strict=True):
        fields = {field.key: field.value for field in entry.fields}
        assert entry.key == item["id"]
        assert (fields.get("doi"), fields.get("url")) == (item.get("DOI"), item.get("URL"))
        same = {"title": "title", "abstract": "abstract", "volume": "volume", "number": "issue"}
        for field, variable in same.items():
            assert printed(fields.get(field, "")) == item.get(variable, "")
        container = fields.get("journal") or fields.get("booktitle") or fields.get("howpublished")
        assert printed(container or "") == item.get("container-title", "")
        assert fields.get("pages", "").replace("--", "-") == item.get("page", "")
        for name, expected in zip(fields.get("author", []), item.get("author", []), strict=True):
            family = printed(" ".join(name.von + name.last))
            assert family == expected.get("family", expected.get("literal"))
            assert printed(" ".join(name.first)) == expected.get("given", "")


def test_rispy_reads_the_same_values(offprint, harvests, items):
    entries = rispy.loads(offprint("convert", *harvests, "--to", "ris"))
    for entry, item in zip(entries, items, strict=True):
        assert "unknown_tag" not in entry
        assert entry["type_of_reference"] in rispy.TYPE_OF_REFERENCE_MAPPING
        assert entry.get("authors", []) == [whole_name(name) for name in item.get("author", [])]
        same = {"id": "id", "title": "title", "abstract": "abstract", "volume": "volume"}
        same |= {"number": "issue", "doi": "DOI", "publisher": "publisher"}
        same |= {"secondary_title": "container-title"}
        for tag, variable in same.items():
            assert entry.get(tag) == item.get(variable)
        if "issued" in item:
            assert int(entry["year"]) == item["issued"]["date-parts"][0][0]


def test_citeproc_formats_each_item(items):
    with warnings.catch_warnings():
        # It warns of any variable that it does not know.
        warnings.simplefilter("error")
        source = CiteProcJSON(items)
    style = citeproc.CitationStylesStyle("harvard-cite-them-right", validate=False)
    bibliography = citeproc.CitationStylesBibliography(style, source, citeproc.formatter.plain)
    for item in items:
        bibliography.register(citeproc.Citation([citeproc.CitationItem(item["id"])]))
    for line, item in zip(bibliography.bibliography(), items, strict=True):
        assert letters(item.get("title", "")).lower() in letters(str(line)).lower()
        if "issued" in item:
            assert str(item["issued"]["date-parts"][0][0]) in str(line)


# The start of a title, and what a cataloguer would give for that record. They are model-labelled.
KNOWN = {
    "Effect of Ivermectin on Anopheles": {
        "type": "article-journal",
        "container-title": "The Journal of infectious diseases",
        "volume": "202",
        "issue": "1",
        "page": "113-116",
        "ISSN": "0022-1899",
        "DOI": "10.1086/653208",
        "URL": "http://researchonline.lshtm.ac.uk/3658/",
    },
    "A Septin-Dependent Diffusion": {
        "container-title": "PLoS ONE",
        "volume": "9",
        "page": "e113916",
        "issued": {"date-parts": [[2014, 12]]},
    },
    "Mixture toxicity of nickel": {
        "container-title": "ENVIRONMENTAL TOXICOLOGY AND CHEMISTRY",
        "ISSN": "0730-7268",
        "DOI": "10.1002/etc.2902",
    },
    "О КЕРН-ФУНКЦИИ БЕРГМАНА": {"type": "article-journal", "issue": "2", "page": "84-88"},
    "Moral development at the United": {
        "type": "thesis",
        "genre": "Thesis",
        "author": [{"family": "Clark", "given": "Timothy M."}],
        "issued": {"date-parts": [[2004, 9]]},
    },
    "Sea Surface and Atmospheric fCO2": {
        "type": "dataset",
        "author": [{"literal": "Environmental Sciences Division, Oak Ridge National Laboratory"}],
    },
    "Kennedy Interchange Crash Study": {"type": "document", "container-title": None},
}


@pytest.mark.parametrize(("title", "expected"), KNOWN.items())
def test_a_known_record_has_the_right_values(items, title, expected):
    item = next(item for item in items if item.get("title", "").startswith(title))
    assert {name: item.get(name) for name in expected} == expected
