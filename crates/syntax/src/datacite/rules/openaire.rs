//! The OpenAIRE Guidelines for Literature Repositories 4.0, which borrow from DataCite's kernel 4.1.

use offprint_model::Severity::{Note, Warning};
use offprint_vocab::{Scheme, dc, dcterms};

use super::kernel::{
    AFFILIATION, ALTERNATE_IDENTIFIERS, AWARD_NUMBER, DATE_INFORMATION, FAMILY_NAME, FUNDER_TYPE,
    GEO_LOCATIONS, GIVEN_NAME, METADATA_SCHEME, NAME_TYPE, SCHEME_TYPE, SCHEME_URI, TITLES,
};
use crate::datacite::{KERNEL_4, files, identifiers, lists, types};
use crate::translate::schema::{AttributeRule as Attribute, ElementRule as Element};

const NAME_IDENTIFIER: Element =
    Element::any("nameIdentifier").with(&[Attribute::required("nameIdentifierScheme"), SCHEME_URI]);

const CREATORS: Element = Element::list("creators", "creator").holds_in_order(&[
    Element::one("creatorName").with(&[NAME_TYPE]),
    GIVEN_NAME,
    FAMILY_NAME,
    NAME_IDENTIFIER.needs_text(),
    AFFILIATION,
]);

const CONTRIBUTORS: Element = Element::list("contributors", "contributor")
    .with(&[Attribute::required("contributorType").one_of(lists::OPENAIRE_CONTRIBUTOR_TYPES)])
    .holds_in_order(&[
        Element::one("contributorName").with(&[NAME_TYPE]),
        GIVEN_NAME,
        FAMILY_NAME,
        NAME_IDENTIFIER,
        AFFILIATION,
    ]);

const IDENTIFIER: Element =
    Element::at_most_one("identifier").with(&[Attribute::required("identifierType")
        .one_of(&["ARK", "DOI", "HANDLE", "PURL", "URL", "URN"])
        .valued_in_prose("Handle", "HANDLE")
        .inferred_by(identifiers::type_by_form)]);

const RIGHTS: Element = Element::at_most_one("rights")
    .needs_text()
    .with(&[Attribute::required("rightsURI")
        .concept_of(Scheme::CoarAccess)
        .named_in_prose("uri")
        .inferred_by(files::access_by_label)]);

const DATES: Element = Element::list("dates", "date").with(&[
    Attribute::required("dateType").one_of(lists::OPENAIRE_DATE_TYPES),
    DATE_INFORMATION,
]);

const SUBJECTS: Element = Element::list("subjects", "subject").with(&[
    Attribute::optional("subjectScheme"),
    Attribute::optional("valueURI"),
    SCHEME_URI,
]);

const RELATED_IDENTIFIERS: Element =
    Element::list("relatedIdentifiers", "relatedIdentifier").with(&[
        Attribute::required("relatedIdentifierType").one_of(lists::OPENAIRE_IDENTIFIER_TYPES),
        Attribute::required("relationType").one_of(lists::OPENAIRE_RELATION_TYPES),
        Attribute::optional("resourceTypeGeneral").one_of(lists::OPENAIRE_RELATED_TYPES),
        METADATA_SCHEME,
        SCHEME_TYPE,
        SCHEME_URI,
    ]);

const RESOURCE_TYPE: Element = Element::at_most_one("resourceType").needs_text().with(&[
    Attribute::required("uri")
        .concept_of(Scheme::CoarType)
        .inferred_by(types::type_by_label),
    Attribute::required("resourceTypeGeneral")
        .one_of(&[
            "literature",
            "dataset",
            "software",
            "other research product",
        ])
        .inferred_by(types::general_by_type),
]);

const FUNDING: Element = Element::list("fundingReferences", "fundingReference").holds(&[
    Element::one("funderName"),
    Element::at_most_one("funderIdentifier")
        .with(&[FUNDER_TYPE.valued_in_prose("Crossref Funder", "Crossref Funder ID")]),
    Element::at_most_one("fundingStream"),
    AWARD_NUMBER,
    Element::at_most_one("awardTitle"),
]);

const FILE: Element = Element::any("file").with(&[
    Attribute::expected("accessRightsURI", Note).concept_of(Scheme::CoarAccess),
    Attribute::expected("mimeType", Note),
    Attribute::expected("objectType", Note).one_of(&["fulltext", "dataset", "software", "other"]),
]);

pub(super) const RESOURCE: Element = Element::one("resource").repeating_lists().holds(&[
    TITLES.needs_text().in_namespace(KERNEL_4),
    CREATORS.in_namespace(KERNEL_4),
    CONTRIBUTORS.in_namespace(KERNEL_4),
    IDENTIFIER.in_namespace(KERNEL_4),
    RIGHTS.in_namespace(KERNEL_4),
    DATES.in_namespace(KERNEL_4),
    SUBJECTS.in_namespace(KERNEL_4),
    ALTERNATE_IDENTIFIERS.needs_text().in_namespace(KERNEL_4),
    RELATED_IDENTIFIERS.in_namespace(KERNEL_4),
    Element::list("sizes", "size").in_namespace(KERNEL_4),
    GEO_LOCATIONS.in_namespace(KERNEL_4),
    Element::any("language").in_namespace(dc::NS),
    Element::any("publisher").in_namespace(dc::NS),
    Element::any("description").in_namespace(dc::NS),
    Element::any("format").in_namespace(dc::NS),
    Element::any("source").in_namespace(dc::NS),
    Element::any("coverage").in_namespace(dc::NS),
    Element::any("audience").in_namespace(dcterms::NS),
    RESOURCE_TYPE,
    FUNDING,
    FILE,
    Element::at_most_one("version")
        .needs_text()
        .with(&[Attribute::optional("uri")
            .concept_of(Scheme::CoarVersion)
            .inferred_by(types::version_by_label)]),
    Element::at_most_one("licenseCondition")
        .may_be_empty()
        .with(&[
            Attribute::expected("uri", Warning),
            Attribute::expected("startDate", Note),
        ]),
    Element::at_most_one("citationTitle"),
    Element::at_most_one("citationVolume"),
    Element::at_most_one("citationIssue"),
    Element::at_most_one("citationStartPage"),
    Element::at_most_one("citationEndPage"),
    Element::at_most_one("citationEdition"),
    Element::at_most_one("citationConferencePlace"),
    Element::at_most_one("citationConferenceDate"),
]);
