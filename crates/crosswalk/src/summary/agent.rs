//! People and organisations.

use std::borrow::Cow;

use super::names::{family_and_given, is_organization, orcid_in};
use super::{key, link_address};

/// A person or an organisation. It has no mailbox: that is not for publishing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agent<'a> {
    /// The name as the record gives it or, failing that, the first identifier.
    pub name: Cow<'a, str>,
    /// Its name in the record's other languages.
    pub other_names: Vec<&'a str>,
    /// The given name.
    pub given: Option<&'a str>,
    /// The family name.
    pub family: Option<&'a str>,
    /// Whether the record, or the name itself, shows it to be an organisation.
    pub is_organization: bool,
    /// Its URI, and its other identifiers and home pages.
    pub identifiers: Vec<&'a str>,
    /// The names of the organisations that it belongs to.
    pub affiliations: Vec<Cow<'a, str>>,
}

impl<'a> Agent<'a> {
    pub(super) fn named(name: &'a str) -> Self {
        let mut agent = Self {
            name: name.into(),
            is_organization: is_organization(name),
            ..Self::default()
        };
        agent.read_name(name);
        agent
    }

    /// Takes from a person's name what the record does not give apart: its parts, and an ORCID.
    pub(super) fn read_name(&mut self, name: &'a str) {
        if self.is_organization {
            return;
        }
        if self.identifiers.is_empty() {
            self.identifiers.extend(orcid_in(name));
        }
        if self.family.is_none() && self.given.is_none() {
            (self.family, self.given) = family_and_given(name).unzip();
        }
    }

    /// The agent in a role that organisations have, where "Eastwick, Ohio" is no personal name.
    pub(super) fn into_organization(self) -> Self {
        Self {
            is_organization: true,
            family: None,
            given: None,
            ..self
        }
    }

    /// Whether its name or its ROR id shows an organisation, whatever its role.
    pub(crate) fn is_named_like_organization(&self) -> bool {
        is_organization(&self.name) || self.identifiers.iter().any(|id| id.contains("ror.org/"))
    }

    /// The identifiers that are addresses on the web.
    pub fn addresses(&self) -> impl Iterator<Item = Cow<'a, str>> {
        self.identifiers
            .iter()
            .filter_map(|identifier| link_address(identifier))
    }
}

/// The part that someone other than an author had in a work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Edited it.
    Editor,
    /// Supervised the thesis.
    Supervisor,
    /// Opposed the thesis.
    Opponent,
    /// Had some other part.
    Contributor,
    /// Is where the work was done.
    Institution,
    /// Published it.
    Publisher,
    /// Paid for it.
    Funder,
    /// Holds the rights in it.
    RightsHolder,
}

impl Role {
    /// Every role.
    pub const ALL: &[Self] = &[
        Self::Editor,
        Self::Supervisor,
        Self::Opponent,
        Self::Contributor,
        Self::Institution,
        Self::Publisher,
        Self::Funder,
        Self::RightsHolder,
    ];

    /// The role as a heading.
    pub fn label(self) -> &'static str {
        match self {
            Self::Editor => "Editor",
            Self::Supervisor => "Supervisor",
            Self::Opponent => "Opponent",
            Self::Contributor => "Contributor",
            Self::Institution => "Institution",
            Self::Publisher => "Publisher",
            Self::Funder => "Funder",
            Self::RightsHolder => "Rights holder",
        }
    }

    /// Reads a MARC relator, or the name of a property or role.
    pub(super) fn parse(term: &str) -> Option<Self> {
        Some(match key(term).as_str() {
            "edt" | "editor" => Self::Editor,
            "ths" | "dgs" | "supervisor" | "degreesupervisor" | "advisor" => Self::Supervisor,
            "opn" | "opponent" => Self::Opponent,
            "ctb" | "contributor" => Self::Contributor,
            "dgg" | "affiliatedinstitution" | "affiliation" | "scholarlyunit" => Self::Institution,
            "pbl" | "publisher" => Self::Publisher,
            "fnd" | "funder" => Self::Funder,
            "cph" | "copyrightholder" | "rightsholder" => Self::RightsHolder,
            _ => return None,
        })
    }
}
