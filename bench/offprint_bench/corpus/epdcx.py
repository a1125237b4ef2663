"""Works under SWAP, in Eprints DC XML."""

from xml.sax.saxutils import escape

from .works import Fault, Person, Work

DC = "http://purl.org/dc/elements/1.1/"
TERMS = "http://purl.org/dc/terms/"
EPRINT = "http://purl.org/eprint/"
FOAF = "http://xmlns.com/foaf/0.1/"

RULES = {
    Fault.NO_TITLE: "swap/missing-title",
    Fault.IMPOSSIBLE_DATE: "swap/invalid-date",
    Fault.TWO_DATES: "swap/repeated-date",
    Fault.LANGUAGE_NAME: "swap/invalid-language",
    Fault.MISSPELT_TERM: "swap/unknown-term",
    Fault.UNKNOWN_STATUS: "swap/unknown-value",
    Fault.FILE_EXTENSION: "swap/invalid-format",
}


def write(work: Work) -> str:
    descriptions = [scholarly_work(work), expression(work), manifestation(work), copy(work)]
    return (
        f'<epdcx:descriptionSet xmlns:epdcx="{EPRINT}epdcx/2006-11-16/">\n'
        f"{''.join(descriptions)}{author(work.authors[0])}</epdcx:descriptionSet>\n"
    )


def scholarly_work(work: Work) -> str:
    first, *others = work.authors
    statements = [
        string(f"{DC}identifier", work.uri, syntax="URI"),
        *(string(f"{DC}title", title, language="en") for title in work.titles),
        string(f"{TERMS}abstract", work.abstract, language="en"),
        *(string(f"{DC}subject", subject) for subject in work.subjects),
        link(f"{DC}creator", valueURI=uri_of(first)),
        *(string(f"{DC}creator", str(person)) for person in others),
        string(f"{EPRINT}terms/affiliatedInstitution", "University of Northmoor"),
        link(f"{EPRINT}terms/isExpressedAs", valueURI=work.doi),
    ]
    if work.funder:
        statements.append(string("http://www.loc.gov/loc.terms/relators/FND", work.funder))
        statements.append(string(f"{EPRINT}terms/grantNumber", f"G-{work.number}"))
    return description("ScholarlyWork", statements, resourceURI=work.uri)


def expression(work: Work) -> str:
    status = "PeerReviewed" if work.is_reviewed else "NonPeerReviewed"
    status = "Refereed" if work.fault is Fault.UNKNOWN_STATUS else status
    statements = [
        concept(f"{DC}type", "Type", f"type/{work.genre}"),
        string(f"{DC}identifier", work.doi, syntax="URI"),
        concept(f"{EPRINT}terms/status", "Status", f"status/{status}"),
        string(f"{DC}language", work.language, vocabulary="RFC3066"),
        *(string(f"{TERMS}available", date, syntax="W3CDTF") for date in work.dates),
        string(f"{TERMS}bibliographicCitation", work.citation),
        link(f"{EPRINT}terms/isManifestedAs", valueRef="pdf"),
    ]
    return description("Expression", statements, resourceURI=work.doi)


def manifestation(work: Work) -> str:
    statements = [
        string(f"{DC}format", work.media_type, vocabulary="IMT"),
        string(f"{TERMS}modified", work.modified, syntax="W3CDTF"),
        string(f"{DC}publisher", work.publisher),
        link(f"{EPRINT}terms/isAvailableAs", valueURI=f"{work.uri}/text.pdf"),
    ]
    return description("Manifestation", statements, resourceId="pdf")


def copy(work: Work) -> str:
    licence = "licence" if work.fault is Fault.MISSPELT_TERM else "license"
    statements = [
        concept(f"{TERMS}accessRights", "AccessRights", f"accessRights/{work.access}"),
        link(TERMS + licence, valueURI="https://creativecommons.org/licenses/by/4.0/"),
    ]
    return description("Copy", statements, resourceURI=f"{work.uri}/text.pdf")


def author(person: Person) -> str:
    statements = [
        string(f"{FOAF}family_name", person.family_name),
        string(f"{FOAF}givenname", person.given_name),
        link(f"{FOAF}mbox", valueURI=f"mailto:staff{person.number}@northmoor.example"),
    ]
    return description("Person", statements, resourceURI=uri_of(person))


def uri_of(person: Person) -> str:
    return f"https://repo.example/people/{person.number}"


def description(entity: str, statements: list[str], **name: str) -> str:
    typed = concept(f"{DC}type", "EntityType", f"entityType/{entity}") + "".join(statements)
    return f"  <epdcx:description{attributes(name)}>\n{typed}  </epdcx:description>\n"


def concept(uri: str, scheme: str, member: str) -> str:
    return link(uri, vesURI=f"{EPRINT}terms/{scheme}", valueURI=EPRINT + member)


def link(uri: str, **value: str) -> str:
    return f'    <epdcx:statement epdcx:propertyURI="{uri}"{attributes(value)}/>\n'


def string(uri: str, text: str, language: str = "", syntax: str = "", vocabulary: str = "") -> str:
    outer = vocabulary and f' epdcx:vesURI="{TERMS}{vocabulary}"'
    inner = (language and f' xml:lang="{language}"') + (
        syntax and f' epdcx:sesURI="{TERMS}{syntax}"'
    )
    return (
        f'    <epdcx:statement epdcx:propertyURI="{uri}"{outer}>\n'
        f"      <epdcx:valueString{inner}>{escape(text)}</epdcx:valueString>\n"
        "    </epdcx:statement>\n"
    )


def attributes(values: dict[str, str]) -> str:
    return "".join(f' epdcx:{name}="{value}"' for name, value in values.items())
