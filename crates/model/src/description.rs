//! Descriptions, description sets, and the links inside a set.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::span::{Span, Text, compare_by};
use crate::statement::{Statement, Value};

/// The statements about one resource, in their order.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Description {
    /// The resource URI, as the source gives it: it may be no valid URI.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uri: Option<Text>,
    /// The local id by which statements of the same set refer to this description.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<Text>,
    /// The statements.
    pub statements: Vec<Statement>,
    /// The whole description in the source.
    #[serde(skip)]
    pub span: Span,
}

compare_by!(Description: uri, id, statements);

impl Description {
    /// An empty description of the resource with this URI.
    pub fn about(uri: impl Into<Text>) -> Self {
        Self {
            uri: Some(uri.into()),
            ..Self::default()
        }
    }

    /// The values of one property, in their order.
    pub fn values<'a>(&'a self, property: &'a str) -> impl Iterator<Item = &'a Value> {
        self.statements
            .iter()
            .filter(move |s| s.property == property)
            .map(|s| &s.value)
    }
}

/// The descriptions that make up one record.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DescriptionSet {
    /// The descriptions, in their order.
    pub descriptions: Vec<Description>,
    /// The whole set in the source.
    #[serde(skip)]
    pub span: Span,
}

compare_by!(DescriptionSet: descriptions);

impl DescriptionSet {
    /// A set that stands in no source.
    pub fn new(descriptions: Vec<Description>) -> Self {
        Self {
            descriptions,
            span: Span::NONE,
        }
    }

    /// Every statement of every description.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.descriptions
            .iter()
            .flat_map(|description| &description.statements)
    }

    /// An index from values to the descriptions of them.
    pub fn links(&self) -> Links<'_> {
        let mut links = Links::default();
        for (index, description) in self.descriptions.iter().enumerate() {
            if let Some(id) = &description.id {
                links.by_id.entry(id).or_insert(index);
            }
            if let Some(uri) = description.uri.as_deref().filter(|uri| !uri.is_empty()) {
                links.by_uri.entry(uri).or_insert(index);
            }
        }
        links
    }

    /// The index of the description that the set is about: the one that is typed as a scholarly
    /// work or has expressions, else the first that no other links to, else the first.
    pub fn main(&self) -> Option<usize> {
        if self.descriptions.len() < 2 {
            return self.descriptions.first().map(|_| 0);
        }
        let work = self
            .descriptions
            .iter()
            .position(|d| d.statements.iter().any(marks_a_work));
        work.or_else(|| self.linked().iter().position(|linked| !linked))
            .or(Some(0))
    }

    /// For each description, whether another one links to it.
    pub fn linked(&self) -> Vec<bool> {
        let links = self.links();
        let mut linked = vec![false; self.descriptions.len()];
        for (index, description) in self.descriptions.iter().enumerate() {
            for target in description
                .statements
                .iter()
                .filter_map(|s| links.target(&s.value))
            {
                linked[target] |= target != index;
            }
        }
        linked
    }
}

fn marks_a_work(statement: &Statement) -> bool {
    const WORK: &str = "http://purl.org/eprint/entityType/ScholarlyWork";
    statement.property == "http://purl.org/eprint/terms/isExpressedAs"
        || statement.property.ends_with("type")
            && statement
                .value
                .uri()
                .is_some_and(|uri| uri.trim_end_matches('/') == WORK)
}

/// Finds the description of a value. Where an id or a URI is given twice, the first one counts.
#[derive(Debug, Default)]
pub struct Links<'a> {
    by_id: HashMap<&'a str, usize>,
    by_uri: HashMap<&'a str, usize>,
}

impl Links<'_> {
    /// The index of the description with this local id.
    pub fn by_id(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).copied()
    }

    /// The index of the description with this resource URI.
    pub fn by_uri(&self, uri: &str) -> Option<usize> {
        self.by_uri.get(uri).copied()
    }

    /// The index of the description of `value`.
    ///
    /// A local id written as a value URI, or the reverse, is followed too: the checker reports the
    /// slip once, and the link that was meant still holds.
    pub fn target(&self, value: &Value) -> Option<usize> {
        let value = value.as_non_literal()?;
        let by_reference = |id| self.by_id(id).or_else(|| self.by_uri(id));
        let by_uri = |uri| {
            self.by_uri(uri)
                .or_else(|| self.by_id(str::trim_start_matches(uri, '#')))
        };
        let target = value.reference.as_deref().and_then(by_reference);
        target.or_else(|| value.uri.as_deref().and_then(by_uri))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CREATOR: &str = "http://purl.org/dc/terms/creator";

    #[test]
    fn the_main_description_is_the_one_that_nothing_links_to() {
        let mut paper = Description::default();
        paper
            .statements
            .push(Statement::link(CREATOR, "urn:x:author"));
        let set = DescriptionSet::new(vec![Description::about("urn:x:author"), paper]);
        assert_eq!(set.main(), Some(1));
        assert_eq!(DescriptionSet::default().main(), None);
    }

    #[test]
    fn a_local_id_written_as_a_uri_still_links() {
        let agent = Description {
            id: Some("a1".into()),
            ..Description::default()
        };
        let set = DescriptionSet::new(vec![Description::default(), agent]);
        assert_eq!(
            set.links().target(&Statement::link(CREATOR, "a1").value),
            Some(1)
        );
        assert_eq!(
            set.links().target(&Statement::link(CREATOR, "a2").value),
            None
        );
    }
}
