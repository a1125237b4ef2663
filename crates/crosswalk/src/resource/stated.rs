//! The statements of a publication, for what is mapped without interpretation.

use offprint_check::values::placeholder::is_placeholder;
use offprint_model::{DescriptionSet, Statement};
use offprint_vocab::{local, split};

use crate::publication::Publication;
use crate::summary::{Agent, Phrase};

/// The public statements about a work, its main version, and the formats and copies of that.
pub(super) struct Stated<'a> {
    set: &'a DescriptionSet,
    statements: Vec<&'a Statement>,
    /// The year of publication, in four digits.
    pub(super) year: Option<String>,
}

impl<'a> Stated<'a> {
    pub(super) fn of(set: &'a DescriptionSet, publication: &Publication<'_, 'a>) -> Self {
        let descriptions = publication
            .entities()
            .filter_map(|entity| entity.description);
        let statements = descriptions.flat_map(|index| &set.descriptions[index].statements);
        let mut stated = Self {
            set,
            statements: statements
                .filter(|s| !s.is_private && !is_placeholder(s))
                .collect(),
            year: None,
        };
        // DataCite's own year need not be that of its date of issue.
        let is_year = |year: &&str| year.len() == 4 && year.bytes().all(|b| b.is_ascii_digit());
        let own_year = stated.local("publicationYear").filter(is_year);
        let of_date = || {
            Some(
                publication
                    .date_to_cite()?
                    .get(..4)
                    .filter(is_year)?
                    .to_owned(),
            )
        };
        stated.year = own_year.map(str::to_owned).or_else(of_date);
        stated
    }

    /// Each statement in a known vocabulary, with the local name of its property.
    pub(super) fn all(&self) -> impl Iterator<Item = (&'a str, &'a Statement)> {
        self.statements.iter().filter_map(|statement| {
            let (prefix, name) = split(&statement.property)?;
            (prefix != "local").then_some((name, *statement))
        })
    }

    /// The statements whose property has this local name.
    pub(super) fn named(&self, wanted: &str) -> impl Iterator<Item = &'a Statement> {
        let found = self.all().filter(move |(name, _)| *name == wanted);
        found.map(|(_, statement)| statement)
    }

    /// The first value of a local field.
    pub(super) fn local(&self, field: &str) -> Option<&'a str> {
        let mut fields = self.locals();
        fields
            .find(|(name, _)| *name == field)
            .map(|(_, text)| text)
    }

    /// Each kind and value that the reader of DataCite has kept as `local:ELEMENT.KIND`, if the
    /// kind is one of these.
    pub(super) fn kinds(
        &self,
        element: &str,
        kinds: &[&str],
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.locals().filter_map(move |(name, text)| {
            let kind = name.strip_prefix(element)?.strip_prefix('.')?;
            kinds.contains(&kind).then_some((kind, text))
        })
    }

    /// The grant numbers in the description of a funder.
    pub(super) fn grants_of(&self, funder: &Agent<'_>) -> impl Iterator<Item = &'a str> + use<'a> {
        let description = funder.description.map(|at| &self.set.descriptions[at]);
        let statements = description.into_iter().flat_map(|d| &d.statements);
        statements
            .filter(|s| !s.is_private && s.property.strip_prefix(local::NS) == Some("grant_number"))
            .filter_map(|s| s.value.text().map(str::trim))
    }

    fn locals(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.statements.iter().filter_map(|statement| {
            let name = statement.property.strip_prefix(local::NS)?;
            Some((name, statement.value.text()?.trim()))
        })
    }
}

/// The texts of a statement.
pub(super) fn phrases(statement: &Statement) -> impl Iterator<Item = Phrase<'_>> {
    statement.value.strings().iter().map(|string| Phrase {
        text: string.text.trim(),
        language: string.language.as_deref(),
    })
}
