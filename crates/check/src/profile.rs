//! The built-in profiles, and which of them a record's terms show.

use std::fmt;
use std::str::FromStr;

use offprint_model::{Record, Statement, Syntax};
use offprint_vocab::{ELEMENTS, bibo, dc, dcterms, eprint, eterms, fabio, relators, srap};
use rustc_hash::FxHashSet;

use crate::container::Container;

/// An application profile that Offprint has built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// The Scholarly Works Application Profile.
    Swap,
    /// The Scholarly Resources Application Profile, as its text stood in 2022.
    Srap2022,
    /// The Scholarly Resources Application Profile, as its table stood in 2025.
    Srap2025,
    /// eSciDoc's profile for files.
    EscidocFile,
    /// Simple or qualified Dublin Core that claims no profile.
    Dc,
    /// The OpenAIRE Guidelines for Literature Repositories, version 3.
    OpenAire3,
    /// The OpenAIRE Guidelines for Literature Repositories, version 4.
    OpenAire4,
    /// DataCite's metadata kernel.
    DataCite,
    /// RIOXX 2.0, the profile for reporting to research funders in the United Kingdom.
    Rioxx2,
    /// RIOXX 3.0.
    Rioxx3,
    /// ETD-MS, the metadata standard for electronic theses and dissertations.
    EtdMs,
}

/// The names of the terms that SRAP 2022 proposed for DCMI's namespace.
const PROPOSED: [&str; 6] = [
    "affiliation",
    "grantNumber",
    "metadataSource",
    "presentedAt",
    "relatedDataset",
    "status",
];

impl Profile {
    /// Every profile.
    pub const ALL: &[Self] = &[
        Self::Swap,
        Self::Srap2022,
        Self::Srap2025,
        Self::EscidocFile,
        Self::Dc,
        Self::OpenAire3,
        Self::OpenAire4,
        Self::DataCite,
        Self::Rioxx2,
        Self::Rioxx3,
        Self::EtdMs,
    ];

    /// The name by which commands and reports know it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Swap => "swap",
            Self::Srap2022 => "srap-2022",
            Self::Srap2025 => "srap-2025",
            Self::EscidocFile => "escidoc-file",
            Self::Dc => "dc",
            Self::OpenAire3 => "openaire-3",
            Self::OpenAire4 => "openaire-4",
            Self::DataCite => "datacite",
            Self::Rioxx2 => "rioxx-2",
            Self::Rioxx3 => "rioxx-3",
            Self::EtdMs => "etd-ms",
        }
    }

    /// What it is, in one line.
    pub fn title(self) -> &'static str {
        match self {
            Self::Swap => "Scholarly Works Application Profile",
            Self::Srap2022 => "Scholarly Resources Application Profile, the text of 2022",
            Self::Srap2025 => "Scholarly Resources Application Profile, the table of 2025",
            Self::EscidocFile => "eSciDoc's profile for files",
            Self::Dc => "Simple or qualified Dublin Core that claims no profile",
            Self::OpenAire3 => "OpenAIRE Guidelines for Literature Repositories 3",
            Self::OpenAire4 => "OpenAIRE Guidelines for Literature Repositories 4",
            Self::DataCite => "DataCite Metadata Schema 4.7",
            Self::Rioxx2 => "RIOXX 2.0, for reporting to research funders in the United Kingdom",
            Self::Rioxx3 => "RIOXX 3.0, the Research Outputs Metadata Schema",
            Self::EtdMs => "ETD-MS, the standard for electronic theses and dissertations",
        }
    }

    /// The profile that the container of a record and the weight of its terms show.
    pub fn of(record: &Record) -> Self {
        let any = |test: fn(&Statement) -> bool| record.set.statements().any(test);
        // What else stands in `oai_dc` is a guest there, unless it has taken the place over.
        let is_simple = Container::of(record) == Some(Container::SimpleDc)
            && count(record, is_element) > count(record, is_twin_of_element);
        if let Some(profile) = Self::of_syntax(record) {
            profile
        } else if is_simple {
            if any(shows_openaire) {
                Self::OpenAire3
            } else {
                Self::Dc
            }
        } else if weighs_as_swap(record) {
            Self::Swap
        } else if record.syntax == Some(Syntax::Escidoc) || any(shows_escidoc) {
            Self::EscidocFile
        } else if weighs_as_srap(record) {
            Self::srap_of(record)
        } else if any(shows_openaire) && !any(|s| s.property.starts_with(dcterms::NS)) {
            Self::OpenAire3
        } else {
            Self::Dc
        }
    }

    /// The profile that a record's syntax was made for.
    pub(crate) fn of_syntax(record: &Record) -> Option<Self> {
        match record.syntax? {
            Syntax::OpenAire => Some(Self::OpenAire4),
            Syntax::DataCite | Syntax::DataCiteJson => Some(Self::DataCite),
            Syntax::Rioxx => Self::rioxx_of(record).or(Some(Self::Rioxx2)),
            Syntax::EtdMs => Some(Self::EtdMs),
            // They have no profile, and their readers have chosen most of their terms.
            Syntax::Uketd | Syntax::Xoai | Syntax::EprintsXml | Syntax::Mods => Some(Self::Dc),
            Syntax::Json | Syntax::Rdf => {
                Self::rioxx_of(record).filter(|_| !weighs_as_swap(record))
            }
            _ => None,
        }
    }

    /// The version of RIOXX whose terms a record has.
    fn rioxx_of(record: &Record) -> Option<Self> {
        let properties = || record.set.statements().map(|statement| &statement.property);
        let version = properties()
            .find_map(|property| property.split_once("rioxx.net/schema/v"))?
            .1;
        Some(if version.starts_with('3') {
            Self::Rioxx3
        } else {
            Self::Rioxx2
        })
    }

    /// Whether it judges a record by what that would be after conversion.
    pub(crate) fn judges_after_conversion(self, record: &Record) -> bool {
        let is_of_kernel = |profile| matches!(profile, Self::OpenAire4 | Self::DataCite);
        is_of_kernel(self) && !Self::of_syntax(record).is_some_and(is_of_kernel)
    }

    /// The edition of SRAP that fits a record better.
    pub fn srap_of(record: &Record) -> Self {
        let any = |test: fn(&Statement) -> bool| record.set.statements().any(test);
        if any(shows_srap_2025) {
            Self::Srap2025
        } else if any(shows_srap_2022) || any(is_srap_relator) {
            Self::Srap2022
        } else if any(is_bibo) || record.syntax == Some(Syntax::Rdf) && !any(names_a_coar_type) {
            Self::Srap2025
        } else {
            Self::Srap2022
        }
    }
}

/// Whether a record has a term that only the 2025 table of SRAP has.
pub fn has_srap_2025_terms(record: &Record) -> bool {
    record.set.statements().any(shows_srap_2025)
}

fn count(record: &Record, test: fn(&Statement) -> bool) -> usize {
    record
        .set
        .statements()
        .filter(|statement| test(statement))
        .count()
}

/// How many different properties the statements have that pass a test.
fn count_properties(record: &Record, test: fn(&Statement) -> bool) -> usize {
    let statements = record.set.statements().filter(|statement| test(statement));
    statements
        .map(|statement| statement.property.as_str())
        .collect::<FxHashSet<_>>()
        .len()
}

fn is_element(statement: &Statement) -> bool {
    statement.property.starts_with(dc::NS)
}

fn is_twin_of_element(statement: &Statement) -> bool {
    statement
        .property
        .strip_prefix(dcterms::NS)
        .is_some_and(|name| ELEMENTS.contains(&name))
}

/// SWAP's entities show it. Its other terms do in its own syntaxes, or where they are not just a few.
fn weighs_as_swap(record: &Record) -> bool {
    let terms = count(record, |statement| {
        statement.property.starts_with("http://purl.org/eprint/")
    });
    let has_own_syntax = matches!(
        record.syntax,
        Some(Syntax::Epdcx | Syntax::DcDs | Syntax::DcText)
    );
    let has_many = terms > 1 && 4 * terms >= record.set.statements().count();
    has_many || has_own_syntax && terms > 0 || record.set.statements().any(shows_swap_entity)
}

fn shows_swap_entity(statement: &Statement) -> bool {
    let links = [
        eprint::IS_EXPRESSED_AS,
        eprint::IS_MANIFESTED_AS,
        eprint::IS_AVAILABLE_AS,
    ];
    links.iter().any(|link| statement.property == link.as_str())
        || statement
            .value
            .uri()
            .is_some_and(|uri| uri.starts_with("http://purl.org/eprint/ent"))
}

/// SRAP shows in a term of its own or two that it borrows, and it writes `dcterms:` for `dc:`.
fn weighs_as_srap(record: &Record) -> bool {
    let own = count_properties(record, |s| shows_srap_2025(s) || shows_srap_2022(s));
    // The readers of these syntaxes choose relators and BIBO terms for DSpace's fields.
    let is_translated = matches!(record.syntax, Some(Syntax::Dspace | Syntax::Table));
    let borrowed = if is_translated {
        0
    } else {
        count_properties(record, suits_srap)
    };
    let weight = 2 * own + borrowed;
    weight >= 2
        && 2 * own + count_properties(record, is_twin_of_element)
            > count_properties(record, is_element)
}

fn shows_escidoc(statement: &Statement) -> bool {
    statement.property == eterms::CONTENT_CATEGORY.as_str()
}

/// Whether a statement has a term that only the 2025 table of SRAP has.
fn shows_srap_2025(statement: &Statement) -> bool {
    statement.property.starts_with(srap::NS)
        || statement
            .value
            .uri()
            .is_some_and(|uri| uri.starts_with(srap::NS))
}

fn shows_srap_2022(statement: &Statement) -> bool {
    let property = statement.property.as_str();
    property
        .strip_prefix(dcterms::NS)
        .is_some_and(|name| PROPOSED.contains(&name))
        || [fabio::HAS_EMBARGO_DATE, fabio::HAS_EMBARGO_DURATION]
            .iter()
            .any(|p| *p == property)
}

/// Whether a statement is one that SRAP asks for, and plain Dublin Core seldom has.
fn suits_srap(statement: &Statement) -> bool {
    is_srap_relator(statement) || is_bibo(statement) || has_coar_uri(statement)
}

fn is_srap_relator(statement: &Statement) -> bool {
    let used = [relators::DGS, relators::EDT, relators::FND, relators::OPN];
    used.iter()
        .any(|relator| statement.property == relator.as_str())
}

fn is_bibo(statement: &Statement) -> bool {
    let names = [
        "isbn",
        "issn",
        "eissn",
        "volume",
        "issue",
        "pageStart",
        "pageEnd",
        "presentedAt",
    ];
    statement
        .property
        .strip_prefix(bibo::NS)
        .is_some_and(|name| names.contains(&name))
}

fn has_coar_uri(statement: &Statement) -> bool {
    statement.property.starts_with(dcterms::NS)
        && statement
            .value
            .uri()
            .is_some_and(|uri| uri.contains("://purl.org/coar/"))
}

/// A label beside the URI is the habit of the 2022 text.
fn names_a_coar_type(statement: &Statement) -> bool {
    has_coar_uri(statement) && statement.value.text().is_some()
}

fn shows_openaire(statement: &Statement) -> bool {
    statement
        .value
        .text()
        .is_some_and(|text| text.starts_with("info:eu-repo/semantics/"))
        && [dc::TYPE, dc::RIGHTS]
            .iter()
            .any(|property| statement.property == property.as_str())
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that no built-in profile has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no profile `{0}`; `offprint profile list` shows those that there are")]
pub struct UnknownProfile(String);

impl FromStr for Profile {
    type Err = UnknownProfile;

    fn from_str(name: &str) -> Result<Self, UnknownProfile> {
        let known = Self::ALL
            .iter()
            .find(|profile| profile.name().eq_ignore_ascii_case(name));
        known
            .copied()
            .ok_or_else(|| UnknownProfile(name.to_owned()))
    }
}
