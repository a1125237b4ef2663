//! Typed constants, a module for each namespace.

macro_rules! vocabulary {
    ($(#[$doc:meta])* $module:ident = $ns:literal { $($name:ident = $local:literal),* $(,)? }) => {
        $(#[$doc])*
        pub mod $module {
            /// The namespace.
            pub const NS: &str = $ns;
            $(
                #[doc = concat!("`", $ns, $local, "`")]
                pub const $name: oxrdf::NamedNodeRef<'static> =
                    oxrdf::NamedNodeRef::new_unchecked(concat!($ns, $local));
            )*
        }
    };
}

vocabulary! {
    /// The fifteen Dublin Core elements.
    dc = "http://purl.org/dc/elements/1.1/" {
        CONTRIBUTOR = "contributor",
        COVERAGE = "coverage",
        CREATOR = "creator",
        DATE = "date",
        DESCRIPTION = "description",
        FORMAT = "format",
        IDENTIFIER = "identifier",
        LANGUAGE = "language",
        PUBLISHER = "publisher",
        RELATION = "relation",
        RIGHTS = "rights",
        SOURCE = "source",
        SUBJECT = "subject",
        TITLE = "title",
        TYPE = "type",
    }
}

vocabulary! {
    /// DCMI Metadata Terms.
    dcterms = "http://purl.org/dc/terms/" {
        ABSTRACT = "abstract",
        ACCESS_RIGHTS = "accessRights",
        ALTERNATIVE = "alternative",
        AVAILABLE = "available",
        BIBLIOGRAPHIC_CITATION = "bibliographicCitation",
        CONTRIBUTOR = "contributor",
        CREATED = "created",
        CREATOR = "creator",
        DATE = "date",
        DATE_ACCEPTED = "dateAccepted",
        DATE_COPYRIGHTED = "dateCopyrighted",
        DESCRIPTION = "description",
        EXTENT = "extent",
        FORMAT = "format",
        HAS_FORMAT = "hasFormat",
        HAS_PART = "hasPart",
        HAS_VERSION = "hasVersion",
        IDENTIFIER = "identifier",
        IS_PART_OF = "isPartOf",
        IS_VERSION_OF = "isVersionOf",
        ISSUED = "issued",
        LANGUAGE = "language",
        LICENSE = "license",
        MODIFIED = "modified",
        PUBLISHER = "publisher",
        REFERENCES = "references",
        RELATION = "relation",
        RIGHTS = "rights",
        RIGHTS_HOLDER = "rightsHolder",
        SOURCE = "source",
        SUBJECT = "subject",
        TITLE = "title",
        TYPE = "type",
        IMT = "IMT",
        ISO639_2 = "ISO639-2",
        RFC3066 = "RFC3066",
        URI = "URI",
        W3CDTF = "W3CDTF",
    }
}

vocabulary! {
    /// The DCMI Abstract Model.
    dcam = "http://purl.org/dc/dcam/" {
        MEMBER_OF = "memberOf",
    }
}

vocabulary! {
    /// The properties and encoding schemes that SWAP defines.
    eprint = "http://purl.org/eprint/terms/" {
        AFFILIATED_INSTITUTION = "affiliatedInstitution",
        COPYRIGHT_HOLDER = "copyrightHolder",
        GRANT_NUMBER = "grantNumber",
        HAS_ADAPTATION = "hasAdaptation",
        HAS_TRANSLATION = "hasTranslation",
        IS_AVAILABLE_AS = "isAvailableAs",
        IS_EXPRESSED_AS = "isExpressedAs",
        IS_MANIFESTED_AS = "isManifestedAs",
        STATUS = "status",
        VERSION = "version",
        ACCESS_RIGHTS_SCHEME = "AccessRights",
        ENTITY_TYPE_SCHEME = "EntityType",
        STATUS_SCHEME = "Status",
        TYPE_SCHEME = "Type",
    }
}

vocabulary! {
    /// SWAP's entity types.
    entity = "http://purl.org/eprint/entityType/" {
        SCHOLARLY_WORK = "ScholarlyWork",
        EXPRESSION = "Expression",
        MANIFESTATION = "Manifestation",
        COPY = "Copy",
        AGENT = "Agent",
        PERSON = "Person",
        ORGANIZATION = "Organization",
    }
}

vocabulary! {
    /// SWAP's types of expression.
    genre = "http://purl.org/eprint/type/" {
        JOURNAL_ARTICLE = "JournalArticle",
        THESIS = "Thesis",
    }
}

vocabulary! {
    /// Whether an expression was peer reviewed.
    status = "http://purl.org/eprint/status/" {
        PEER_REVIEWED = "PeerReviewed",
        NON_PEER_REVIEWED = "NonPeerReviewed",
    }
}

vocabulary! {
    /// Who may read a copy.
    access = "http://purl.org/eprint/accessRights/" {
        OPEN_ACCESS = "OpenAccess",
        RESTRICTED_ACCESS = "RestrictedAccess",
        CLOSED_ACCESS = "ClosedAccess",
    }
}

vocabulary! {
    /// MARC relators, in the namespace that SWAP uses.
    marcrel = "http://www.loc.gov/loc.terms/relators/" {
        EDT = "EDT",
        FND = "FND",
        THS = "THS",
    }
}

vocabulary! {
    /// MARC relators, in the namespace that SRAP uses.
    relators = "http://id.loc.gov/vocabulary/relators/" {
        DGG = "dgg",
        DGS = "dgs",
        EDT = "edt",
        FND = "fnd",
        OPN = "opn",
    }
}

vocabulary! {
    /// Friend of a Friend.
    foaf = "http://xmlns.com/foaf/0.1/" {
        FAMILY_NAME = "family_name",
        GIVENNAME = "givenname",
        HOMEPAGE = "homepage",
        MBOX = "mbox",
        NAME = "name",
        WORKPLACE_HOMEPAGE = "workplaceHomepage",
    }
}

vocabulary! {
    /// The Bibliographic Ontology.
    bibo = "http://purl.org/ontology/bibo/" {
        AUTHOR_LIST = "authorList",
        COLLECTION = "Collection",
        ISSN = "issn",
        ISSUE = "issue",
        JOURNAL = "Journal",
        PAGE_END = "pageEnd",
        PAGE_START = "pageStart",
        VOLUME = "volume",
    }
}

vocabulary! {
    /// The embargo terms that SRAP takes from the FRBR-aligned Bibliographic Ontology.
    fabio = "http://purl.org/spar/fabio/" {
        HAS_EMBARGO_DATE = "hasEmbargoDate",
        HAS_EMBARGO_DURATION = "hasEmbargoDuration",
    }
}

vocabulary! {
    /// The terms of SRAP 2025, in the placeholder namespace of its examples.
    srap = "http://example.org/srap/" {
        RESOURCE = "SRAPResource",
        GRANT = "Grant",
        ORGANIZATION = "Organization",
        PERSON = "Person",
        AFFILIATION = "affiliation",
        EMBARGO_DATE_RANGE = "embargoDateRange",
        FUNDER = "funder",
        FUNDING = "funding",
        NAME = "name",
        ROLE = "role",
        VERSION_TYPE = "versionType",
    }
}

vocabulary! {
    /// eSciDoc's terms.
    eterms = "http://purl.org/escidoc/metadata/terms/0.1/" {
        CONTENT_CATEGORY = "content-category",
    }
}

vocabulary! {
    /// Schema.org.
    schema = "https://schema.org/" {
        AFFILIATION = "affiliation",
    }
}

vocabulary! {
    /// Columns and fields that a repository made up for itself.
    local = "urn:offprint:local:" {}
}
