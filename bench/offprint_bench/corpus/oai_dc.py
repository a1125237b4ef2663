"""Works in Simple Dublin Core, as OAI-PMH's `oai_dc`."""

from xml.sax.saxutils import escape

from .works import Fault, Work

RULES = {
    Fault.NO_TITLE: "dc/missing-title",
    Fault.IMPOSSIBLE_DATE: "dc/invalid-date",
    Fault.LANGUAGE_NAME: "dc/invalid-language",
    Fault.MISSPELT_TERM: "dc/unknown-term",
}


def write(work: Work) -> str:
    fields = {
        "title": work.titles,
        "creator": list(map(str, work.authors)),
        "subject": work.subjects,
        "description": [work.abstract],
        "publisher": [work.publisher],
        "date": work.dates,
        "type": [work.genre],
        "format": [work.media_type],
        "identifier": [work.uri, work.doi],
        "source": [work.citation],
        "language": [work.language],
        "right" if work.fault is Fault.MISSPELT_TERM else "rights": [work.access],
    }
    elements = "".join(
        f"  <dc:{name}>{escape(text)}</dc:{name}>\n" for name in fields for text in fields[name]
    )
    return (
        '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"'
        f' xmlns:dc="http://purl.org/dc/elements/1.1/">\n{elements}</oai_dc:dc>\n'
    )
