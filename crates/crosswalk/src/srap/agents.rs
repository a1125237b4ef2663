//! People and organisations, as each edition of SRAP writes them.

use offprint_model::{Statement, Value, ValueString};
use offprint_vocab::{dc, dcterms, entity, foaf, marcrel, relators, schema, srap};
use oxrdf::NamedNodeRef;
use oxrdf::vocab::rdf;

use super::values::{ValuePart, link};
use super::{Edition, ResourceBuilder};
use crate::summary::names::is_organization;
use offprint_check::Position;

/// A term that the 2022 text proposes, and DCMI does not have.
const AFFILIATION_2022: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://purl.org/dc/terms/affiliation");

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Person,
    Organization,
}

impl ResourceBuilder<'_, '_> {
    /// The agent at a position: a string if only its name is known and SRAP asks for no more.
    pub(super) fn agent(
        &mut self,
        position: Position,
        kind: Option<Kind>,
        role: Option<&str>,
    ) -> Option<Value> {
        let uri = self.source.uri(position);
        let names = self.source.names(position);
        if uri.is_none() && names.is_empty() {
            return None;
        }
        let kind = kind.or_else(|| self.kind(position));
        let mut statements = self.details(position);
        if self.edition == Edition::Of2022 {
            let mut value = match uri {
                _ if !statements.is_empty() => self.draft.describe(uri, statements),
                Some(uri) => link(uri),
                None if names.len() == 1 => return names.into_iter().next().map(Value::from),
                None => offprint_model::NonLiteral::default(),
            };
            value.strings = names;
            return Some(value.into());
        }
        statements.extend(role.map(|role| Statement::link(srap::ROLE.as_str(), relator(role))));
        if statements.is_empty() && kind.is_none() && uri.is_none() && names.len() == 1 {
            return names.into_iter().next().map(Value::from);
        }
        Some(self.describe_agent(uri, kind, names, statements))
    }

    fn describe_agent(
        &mut self,
        uri: Option<&str>,
        kind: Option<Kind>,
        names: Vec<ValueString>,
        details: Vec<Statement>,
    ) -> Value {
        let class = kind.map(|kind| {
            if kind == Kind::Person {
                srap::PERSON
            } else {
                srap::ORGANIZATION
            }
        });
        let class = class.map(|class| Statement::link(rdf::TYPE.as_str(), class.as_str()));
        let names = names
            .into_iter()
            .map(|name| Statement::new(srap::NAME.as_str(), name));
        let identifier = uri.map(|uri| Statement::link(dcterms::IDENTIFIER.as_str(), uri));
        // A role and an affiliation hold for this work only, so they are not said of the agent's URI.
        let statements = class
            .into_iter()
            .chain(names)
            .chain(identifier)
            .chain(details);
        self.draft.describe(None, statements.collect()).into()
    }

    /// What the description of an agent, its URI or its name shows it to be.
    fn kind(&self, position: Position) -> Option<Kind> {
        let by_statement = |(position, property): (Position, &str)| {
            let class = self
                .source
                .peek_uri(position)
                .map(|uri| uri.trim_end_matches('/'));
            let is = |classes: [NamedNodeRef<'_>; 2]| {
                classes.iter().any(|known| class == Some(known.as_str()))
            };
            if is([entity::PERSON, srap::PERSON]) || property == foaf::FAMILY_NAME.as_str() {
                Some(Kind::Person)
            } else {
                is([entity::ORGANIZATION, srap::ORGANIZATION]).then_some(Kind::Organization)
            }
        };
        let stated = self
            .source
            .target(position)
            .and_then(|agent| self.source.statements(agent).find_map(by_statement));
        let by_uri = || match self.source.peek_uri(position)?.split('/').nth(2)? {
            "orcid.org" => Some(Kind::Person),
            "ror.org" => Some(Kind::Organization),
            _ => None,
        };
        let is_organization = || {
            self.source
                .peek_strings(position)
                .any(|name| is_organization(&name.text))
        };
        stated
            .or_else(by_uri)
            .or_else(|| is_organization().then_some(Kind::Organization))
    }

    /// The further identifiers and the affiliations that the description of an agent gives.
    fn details(&mut self, position: Position) -> Vec<Statement> {
        let mut details = Vec::new();
        for (position, property) in self
            .source
            .target(position)
            .into_iter()
            .flat_map(|agent| self.source.statements(agent))
            .collect::<Vec<_>>()
        {
            let is = |properties: &[NamedNodeRef<'_>]| {
                properties.iter().any(|known| known.as_str() == property)
            };
            if is(&[dc::IDENTIFIER, dcterms::IDENTIFIER]) {
                let identifiers = self
                    .take(ValuePart::UriElseString, position, property)
                    .into_iter();
                details
                    .extend(identifiers.map(|id| Statement::new(dcterms::IDENTIFIER.as_str(), id)));
            } else if is(&[AFFILIATION_2022, schema::AFFILIATION, srap::AFFILIATION]) {
                details.extend(self.affiliation(position, property));
            }
        }
        details
    }

    fn affiliation(&mut self, position: Position, property: &str) -> Option<Statement> {
        let value = self
            .take(ValuePart::Value, position, property)
            .into_iter()
            .next()?;
        Some(match self.edition {
            Edition::Of2022 => Statement::new(AFFILIATION_2022.as_str(), value),
            Edition::Of2025 => {
                let organization = self.describe_agent(
                    value.uri(),
                    Some(Kind::Organization),
                    value.strings().to_vec(),
                    Vec::new(),
                );
                Statement::new(srap::AFFILIATION.as_str(), organization)
            }
        })
    }
}

/// A relator in the namespace that SRAP uses. SWAP's thesis advisor is SRAP's degree supervisor.
fn relator(property: &str) -> String {
    match property.strip_prefix(marcrel::NS) {
        Some("THS") => relators::DGS.as_str().to_owned(),
        Some(code) => format!("{}{}", relators::NS, code.to_ascii_lowercase()),
        None => property.to_owned(),
    }
}
