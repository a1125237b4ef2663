//! The closed lists of DataCite 4.7. Their order lets the older and shorter lists be parts of them.

/// The first `length` values of a list.
const fn first(list: &'static [&'static str], length: usize) -> &'static [&'static str] {
    list.split_at(length).0
}

/// Kernel 4 dropped the last.
#[rustfmt::skip]
pub(super) const ANY_CONTRIBUTOR_TYPE: &[&str] = &[
    "ContactPerson", "DataCollector", "DataCurator", "DataManager", "Distributor", "Editor",
    "HostingInstitution", "Other", "Producer", "ProjectLeader", "ProjectManager", "ProjectMember",
    "RegistrationAgency", "RegistrationAuthority", "RelatedPerson", "ResearchGroup", "Researcher",
    "RightsHolder", "Sponsor", "Supervisor", "WorkPackageLeader", "Translator", "Funder",
];
/// The values of `contributorType` in DataCite 4.7.
pub const CONTRIBUTOR_TYPES: &[&str] = first(ANY_CONTRIBUTOR_TYPE, 22);
/// The values of `contributorType` in OpenAIRE 4.
pub const OPENAIRE_CONTRIBUTOR_TYPES: &[&str] = first(ANY_CONTRIBUTOR_TYPE, 21);

/// Kernel 3 dropped the last two.
#[rustfmt::skip]
pub(super) const ANY_DATE_TYPE: &[&str] = &[
    "Accepted", "Available", "Collected", "Copyrighted", "Created", "Issued", "Submitted",
    "Updated", "Valid", "Coverage", "Other", "Withdrawn", "StartDate", "EndDate",
];
/// The values of `dateType` in DataCite 4.7.
pub const DATE_TYPES: &[&str] = first(ANY_DATE_TYPE, 12);
/// The values of `dateType` in OpenAIRE 4.
pub const OPENAIRE_DATE_TYPES: &[&str] = first(ANY_DATE_TYPE, 9);

/// Kernel 3 dropped the last.
#[rustfmt::skip]
pub(super) const ANY_GENERAL_TYPE: &[&str] = &[
    "Audiovisual", "Collection", "DataPaper", "Dataset", "Event", "Image", "InteractiveResource",
    "Model", "PhysicalObject", "Service", "Software", "Sound", "Text", "Workflow", "Other", "Award",
    "Book", "BookChapter", "ComputationalNotebook", "ConferencePaper", "ConferenceProceeding",
    "Dissertation", "Instrument", "Journal", "JournalArticle", "OutputManagementPlan", "PeerReview",
    "Poster", "Preprint", "Presentation", "Project", "Report", "Standard", "StudyRegistration",
    "Film",
];
/// The values of `resourceTypeGeneral` in DataCite 4.7.
pub const GENERAL_TYPES: &[&str] = first(ANY_GENERAL_TYPE, 34);
pub(super) const OPENAIRE_RELATED_TYPES: &[&str] = first(ANY_GENERAL_TYPE, 15);

/// The values of `relationType` in DataCite 4.7.
#[rustfmt::skip]
pub const RELATION_TYPES: &[&str] = &[
    "IsCitedBy", "Cites", "IsSupplementTo", "IsSupplementedBy", "IsContinuedBy", "Continues",
    "IsDescribedBy", "Describes", "HasVersion", "IsVersionOf", "IsNewVersionOf",
    "IsPreviousVersionOf", "IsPartOf", "HasPart", "IsReferencedBy", "References", "IsDocumentedBy",
    "Documents", "IsCompiledBy", "Compiles", "IsVariantFormOf", "IsOriginalFormOf", "IsIdenticalTo",
    "HasMetadata", "IsMetadataFor", "Reviews", "IsReviewedBy", "IsDerivedFrom", "IsSourceOf",
    "IsRequiredBy", "Requires", "IsPublishedIn", "Obsoletes", "IsObsoletedBy", "Collects",
    "IsCollectedBy", "HasTranslation", "IsTranslationOf", "Other",
];
/// The values of `relationType` in OpenAIRE 4.
pub const OPENAIRE_RELATION_TYPES: &[&str] = first(RELATION_TYPES, 31);

#[rustfmt::skip]
pub(super) const IDENTIFIER_TYPES: &[&str] = &[
    "ARK", "arXiv", "bibcode", "CSTR", "DOI", "EAN13", "EISSN", "Handle", "IGSN", "ISBN", "ISSN",
    "ISTC", "LISSN", "LSID", "PMID", "PURL", "RAiD", "RRID", "SWHID", "UPC", "URL", "URN", "w3id",
];

#[rustfmt::skip]
pub(super) const OPENAIRE_IDENTIFIER_TYPES: &[&str] = &[
    "ARK", "arXiv", "bibcode", "DOI", "EAN13", "EISSN", "Handle", "IGSN", "ISBN", "ISSN", "ISTC",
    "LISSN", "LSID", "PISSN", "PMID", "PURL", "UPC", "URL", "URN", "WOS",
];

#[rustfmt::skip]
pub(super) const DESCRIPTION_TYPES: &[&str] = &[
    "Abstract", "Methods", "SeriesInformation", "TableOfContents", "TechnicalInfo", "Other",
];

pub(super) const FUNDER_TYPES: &[&str] = &["ISNI", "GRID", "ROR", "Crossref Funder ID", "Other"];
pub(super) const NAME_TYPES: &[&str] = &["Organizational", "Personal"];
pub(super) const NUMBER_TYPES: &[&str] = &["Article", "Chapter", "Report", "Other"];
pub(super) const TITLE_TYPES: &[&str] =
    &["AlternativeTitle", "Subtitle", "TranslatedTitle", "Other"];
