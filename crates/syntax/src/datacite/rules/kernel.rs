//! DataCite's kernel 4.7, and what the older ones allow beyond it.

use offprint_model::Severity::Warning;

use crate::datacite::{identifiers, lists};
use crate::translate::schema::{AttributeRule as Attribute, ElementRule as Element};

pub(super) const SCHEME_URI: Attribute = Attribute::optional("schemeURI");
pub(super) const NAME_TYPE: Attribute = Attribute::optional("nameType").one_of(lists::NAME_TYPES);
const CONTRIBUTOR_TYPE: Attribute = Attribute::required("contributorType");
const RELATION_TYPE: Attribute = Attribute::required("relationType").one_of(lists::RELATION_TYPES);

pub(super) const GIVEN_NAME: Element = Element::at_most_one("givenName");
pub(super) const FAMILY_NAME: Element = Element::at_most_one("familyName");
/// The prose demands a scheme, and the XML Schema does not test for it.
const NAME_IDENTIFIER: Element = Element::any("nameIdentifier").with(&[
    Attribute::expected("nameIdentifierScheme", Warning),
    SCHEME_URI,
]);
pub(super) const AFFILIATION: Element = Element::any("affiliation").with(&[
    Attribute::optional("affiliationIdentifier"),
    Attribute::optional("affiliationIdentifierScheme"),
    SCHEME_URI,
]);

const CREATORS: Element = Element::list("creators", "creator").holds_in_order(&[
    Element::one("creatorName").with(&[NAME_TYPE]),
    GIVEN_NAME,
    FAMILY_NAME,
    NAME_IDENTIFIER,
    AFFILIATION,
]);

const CONTRIBUTORS: Element = Element::list("contributors", "contributor")
    .with(&[CONTRIBUTOR_TYPE.one_of(lists::CONTRIBUTOR_TYPES)])
    .holds_in_order(&[
        Element::one("contributorName").with(&[NAME_TYPE]),
        GIVEN_NAME,
        FAMILY_NAME,
        NAME_IDENTIFIER,
        AFFILIATION,
    ]);

pub(super) const TITLES: Element = Element::list("titles", "title")
    .with(&[Attribute::optional("titleType").one_of(lists::TITLE_TYPES)]);

pub(super) const ALTERNATE_IDENTIFIERS: Element =
    Element::list("alternateIdentifiers", "alternateIdentifier")
        .with(&[Attribute::required("alternateIdentifierType")]);

pub(super) const DATE_INFORMATION: Attribute = Attribute::optional("dateInformation");
const DATES: Element = Element::list("dates", "date").with(&[
    Attribute::required("dateType").one_of(lists::DATE_TYPES),
    DATE_INFORMATION,
]);

const RESOURCE_TYPE: Element = Element::at_most_one("resourceType")
    .may_be_empty()
    .with(&[Attribute::required("resourceTypeGeneral").one_of(lists::GENERAL_TYPES)]);

const POINT: &[Element] = &[
    Element::one("pointLongitude"),
    Element::one("pointLatitude"),
];
pub(super) const GEO_LOCATIONS: Element = Element::list("geoLocations", "geoLocation").holds(&[
    Element::any("geoLocationPlace"),
    Element::any("geoLocationPoint").holds(POINT),
    Element::any("geoLocationBox").holds(&[
        Element::one("westBoundLongitude"),
        Element::one("eastBoundLongitude"),
        Element::one("southBoundLatitude"),
        Element::one("northBoundLatitude"),
    ]),
    Element::any("geoLocationPolygon").holds(&[
        Element::any("polygonPoint").holds(POINT),
        Element::at_most_one("inPolygonPoint").holds(POINT),
    ]),
]);

pub(super) const AWARD_NUMBER: Element =
    Element::at_most_one("awardNumber").with(&[Attribute::optional("awardURI")]);
pub(super) const FUNDER_TYPE: Attribute =
    Attribute::required("funderIdentifierType").one_of(lists::FUNDER_TYPES);
const FUNDING: Element = Element::list("fundingReferences", "fundingReference").holds(&[
    Element::one("funderName"),
    Element::at_most_one("funderIdentifier").with(&[FUNDER_TYPE, SCHEME_URI]),
    AWARD_NUMBER,
    Element::at_most_one("awardTitle"),
]);

pub(super) const METADATA_SCHEME: Attribute = Attribute::optional("relatedMetadataScheme");
pub(super) const SCHEME_TYPE: Attribute = Attribute::optional("schemeType");
const RELATION_INFORMATION: Attribute = Attribute::optional("relationTypeInformation");
const RELATED_IDENTIFIERS: Element =
    Element::list("relatedIdentifiers", "relatedIdentifier").with(&[
        Attribute::required("relatedIdentifierType").one_of(lists::IDENTIFIER_TYPES),
        RELATION_TYPE,
        RELATION_INFORMATION,
        Attribute::optional("resourceTypeGeneral").one_of(lists::GENERAL_TYPES),
        METADATA_SCHEME,
        SCHEME_TYPE,
        SCHEME_URI,
    ]);

const RELATED_ITEMS: Element = Element::list("relatedItems", "relatedItem")
    .with(&[
        Attribute::required("relatedItemType").one_of(lists::GENERAL_TYPES),
        RELATION_TYPE,
        RELATION_INFORMATION,
    ])
    .holds_in_order(&[
        Element::at_most_one("relatedItemIdentifier").with(&[
            Attribute::optional("relatedItemIdentifierType").one_of(lists::IDENTIFIER_TYPES),
            METADATA_SCHEME,
            SCHEME_TYPE,
            SCHEME_URI,
        ]),
        CREATORS,
        TITLES,
        Element::at_most_one("publicationYear").needs_text(),
        Element::at_most_one("volume"),
        Element::at_most_one("issue"),
        Element::at_most_one("number")
            .with(&[Attribute::optional("numberType").one_of(lists::NUMBER_TYPES)]),
        Element::at_most_one("firstPage"),
        Element::at_most_one("lastPage"),
        Element::at_most_one("publisher"),
        Element::at_most_one("edition"),
        CONTRIBUTORS,
    ]);

const CHILDREN_4: [Element; 20] = [
    Element::at_most_one("identifier")
        .with(&[Attribute::required("identifierType").inferred_by(identifiers::doi_by_form)]),
    CREATORS,
    TITLES,
    Element::at_most_one("publisher").with(&[
        Attribute::optional("publisherIdentifier"),
        Attribute::optional("publisherIdentifierScheme"),
        SCHEME_URI,
    ]),
    Element::at_most_one("publicationYear"),
    RESOURCE_TYPE,
    Element::list("subjects", "subject").with(&[
        Attribute::optional("subjectScheme"),
        Attribute::optional("valueURI"),
        Attribute::optional("classificationCode"),
        SCHEME_URI,
    ]),
    CONTRIBUTORS,
    DATES,
    Element::at_most_one("language").needs_text(),
    ALTERNATE_IDENTIFIERS,
    RELATED_IDENTIFIERS,
    Element::list("sizes", "size"),
    Element::list("formats", "format"),
    Element::at_most_one("version"),
    Element::list("rightsList", "rights").may_be_empty().with(&[
        Attribute::optional("rightsURI"),
        Attribute::optional("rightsIdentifier"),
        Attribute::optional("rightsIdentifierScheme"),
        SCHEME_URI,
    ]),
    Element::list("descriptions", "description")
        .with(&[Attribute::required("descriptionType").one_of(lists::DESCRIPTION_TYPES)]),
    GEO_LOCATIONS,
    FUNDING,
    RELATED_ITEMS,
];

const CHILDREN_3: [Element; 20] = Element::replace(
    CHILDREN_4,
    &[
        CONTRIBUTORS.with(&[CONTRIBUTOR_TYPE.one_of(lists::ANY_CONTRIBUTOR_TYPE)]),
        GEO_LOCATIONS.holds_anything(),
    ],
);

const CHILDREN_2: [Element; 20] = Element::replace(
    CHILDREN_3,
    &[
        DATES.with(&[Attribute::required("dateType").one_of(lists::ANY_DATE_TYPE)]),
        RESOURCE_TYPE
            .with(&[Attribute::required("resourceTypeGeneral").one_of(lists::ANY_GENERAL_TYPE)]),
        Element::any("rights"),
    ],
);

pub(super) const KERNEL_4: Element = Element::one("resource").holds(&CHILDREN_4);
pub(super) const KERNEL_3: Element = Element::one("resource").holds(&CHILDREN_3);
pub(super) const KERNEL_2: Element = Element::one("resource").holds(&CHILDREN_2).with(&[
    Attribute::optional("lastMetadataUpdate"),
    Attribute::optional("metadataVersionNumber"),
]);
