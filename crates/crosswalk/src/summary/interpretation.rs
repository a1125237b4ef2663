//! A summary together with the statements that it was drawn from, for a crosswalk that must not lose any.

use offprint_model::DescriptionSet;

use super::conditions::Conditions;
use super::dates::Dates;
use super::read::Reader;
use super::{Agent, Role, Summary};

/// How the main description of a record is understood.
#[derive(Default)]
pub(crate) struct Interpretation<'a> {
    pub(crate) summary: Summary<'a>,
    pub(crate) dates: Dates<'a>,
    pub(crate) conditions: Conditions<'a>,
    /// The positions of the statements that repeat a name in another language.
    pub(crate) repeated_names: Vec<usize>,
    /// For each author, the position of the statement that names it.
    pub(super) author_positions: Vec<usize>,
    /// The same for each contributor.
    pub(super) contributor_positions: Vec<usize>,
}

impl<'a> Interpretation<'a> {
    pub(crate) fn of(set: &'a DescriptionSet) -> Self {
        let mut reader = Reader::new(set);
        let summary = reader.work();
        Self {
            summary,
            ..reader.main
        }
    }

    /// Each agent with the position of its statement and its role, which an author lacks.
    pub(crate) fn agents(&self) -> impl Iterator<Item = (usize, Option<Role>, &Agent<'a>)> {
        let authors = self.author_positions.iter().zip(&self.summary.authors);
        let contributors = self
            .contributor_positions
            .iter()
            .zip(&self.summary.contributors);
        let authors = authors.map(|(position, agent)| (*position, None, agent));
        authors.chain(contributors.map(|(position, (role, agent))| (*position, Some(*role), agent)))
    }

    /// Notes that the agents which an entity has gained come from the statement at `position`.
    pub(super) fn note_agents(&mut self, entity: &Summary<'_>, position: usize) {
        self.author_positions.resize(entity.authors.len(), position);
        self.contributor_positions
            .resize(entity.contributors.len(), position);
    }
}
