//! The authors, subjects, journals and funders under which records are listed.

mod forms;

use std::collections::HashSet;

use offprint_crosswalk::summary::{Agent, Named, Role, Summary};

pub(crate) use self::forms::filing_title;
use crate::Facet;

/// An author, a subject, a journal or a funder, which has a list of its works.
///
/// Its identifier tells it from others. One without an identifier is known by its name, in any
/// letter case.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Heading {
    /// Which of the four it is.
    pub facet: Facet,
    /// The name, as plain text.
    pub label: String,
    /// Its address in a register such as ORCID or ROR, or the URN of its ISSN.
    pub identifier: Option<String>,
}

impl Heading {
    /// The heading of an author, unless the name cannot be one.
    pub fn author(agent: &Agent<'_>) -> Option<Self> {
        Self::agent(Facet::Author, agent)
    }

    /// The heading of a funder, unless the name cannot be one.
    pub fn funder(agent: &Agent<'_>) -> Option<Self> {
        Self::agent(Facet::Funder, agent)
    }

    /// The heading of a subject. Few records give a concept's URI, so it goes by its words.
    pub fn subject(subject: &Named<'_>) -> Option<Self> {
        Self::new(Facet::Subject, subject.label, None)
    }

    /// The heading of the journal or series in which a work appeared.
    pub fn journal(work: &Summary<'_>) -> Option<Self> {
        let citation = work.appearance();
        let issn = citation.issn.as_deref().and_then(forms::issn);
        let name = citation.container.as_deref().or(citation.issn.as_deref());
        Self::new(Facet::Journal, name?, issn)
    }

    /// The heading that a value of a [`Filter`](crate::Filter) means: an identifier, or else a name.
    pub fn of_value(facet: Facet, value: &str) -> Self {
        let identifier = match facet {
            Facet::Author | Facet::Funder => forms::registered([value.trim()]),
            Facet::Journal => forms::issn(value),
            _ => None,
        };
        Self {
            facet,
            label: value.to_owned(),
            identifier,
        }
    }

    /// What a [`Filter`](crate::Filter) asks for it by.
    pub fn value(&self) -> &str {
        self.identifier.as_deref().unwrap_or(&self.label)
    }

    /// Its name in file names, which all ways to write it share.
    pub fn slug(&self) -> String {
        match &self.identifier {
            Some(identifier) => self.hash("identifier", identifier),
            None => self.name_slug(),
        }
    }

    /// The slug that it would have without its identifier.
    pub fn name_slug(&self) -> String {
        self.hash("name", &forms::folded(self.facet, &self.label))
    }

    /// The token of the records in which its name has some identifier.
    pub(crate) fn identified_token(&self) -> String {
        format!("{}x", self.name_slug())
    }

    /// The token of the records in which its name has its identifier.
    pub(crate) fn namesake_token(&self) -> String {
        self.name_slug() + &self.slug()
    }

    /// The tokens by which a record with this heading is found.
    pub(crate) fn tokens(&self) -> Vec<String> {
        match self.identifier {
            Some(_) => vec![self.slug(), self.identified_token(), self.namesake_token()],
            None => vec![self.slug()],
        }
    }

    /// The different headings of a work.
    pub(crate) fn all(work: &Summary<'_>) -> Vec<Self> {
        let funders = work.entities().flat_map(|e| e.agents(Role::Funder));
        let mut headings: Vec<_> = work.authors.iter().filter_map(Self::author).collect();
        headings.extend(work.subjects.iter().filter_map(Self::subject));
        headings.extend(Self::journal(work));
        headings.extend(funders.filter_map(Self::funder));
        let mut seen = HashSet::new();
        headings.retain(|heading| seen.insert(heading.slug()));
        headings
    }

    fn agent(facet: Facet, agent: &Agent<'_>) -> Option<Self> {
        let identifier = forms::registered(agent.identifiers.iter().copied());
        Self::new(facet, &agent.name, identifier)
    }

    fn new(facet: Facet, name: &str, identifier: Option<String>) -> Option<Self> {
        // A name may itself be an identifier, and a filter would take it for one.
        let mut heading = Self::of_value(facet, &forms::label(name)?);
        heading.identifier = identifier.or(heading.identifier);
        Some(heading)
    }

    fn hash(&self, kind: &str, text: &str) -> String {
        offprint_rdf::slug(&[self.facet.name(), kind, text].join(" "))
    }
}

/// A heading in the catalogue: its slug, its facet's name, its label and its identifier.
pub(crate) type StoredHeading = (String, String, String, Option<String>);

impl Heading {
    pub(crate) fn into_stored(self) -> StoredHeading {
        let facet = self.facet.name().to_owned();
        (self.slug(), facet, self.label, self.identifier)
    }

    pub(crate) fn from_stored((_, facet, label, identifier): StoredHeading) -> Option<Self> {
        Some(Self {
            facet: Facet::ALL.into_iter().find(|known| known.name() == facet)?,
            label,
            identifier,
        })
    }
}
