//! The description that a crosswalk writes.

use offprint_model::{Description, DescriptionSet, NonLiteral, Statement, Value};
use offprint_vocab::{dc, dcterms};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Draft {
    /// The statements of the main description, each with its place in the order of the table.
    statements: Vec<(usize, Statement)>,
    said: FxHashSet<Statement>,
    /// The descriptions of values.
    described: Vec<Description>,
    by_uri: FxHashMap<String, usize>,
}

impl Draft {
    /// Adds a statement, unless it was made before. Two creators of one name can be two people.
    pub(super) fn add(&mut self, rank: usize, property: &str, value: impl Into<Value>) {
        let statement = Statement::new(property, value);
        let is_creator = [dc::CREATOR, dcterms::CREATOR]
            .iter()
            .any(|creator| creator.as_str() == property);
        if self.said.insert(statement.clone()) || is_creator {
            self.statements.push((rank, statement));
        }
    }

    pub(super) fn values<'a>(&'a self, property: &'a str) -> impl Iterator<Item = &'a Value> {
        self.statements
            .iter()
            .filter(move |(_, s)| s.property == property)
            .map(|(_, s)| &s.value)
    }

    pub(super) fn remove(&mut self, is_unwanted: impl Fn(&Statement) -> bool) {
        self.statements
            .retain(|(_, statement)| !is_unwanted(statement));
    }

    /// Describes a value, and returns the link to it. What is said of one URI stands together.
    pub(super) fn describe(&mut self, uri: Option<&str>, statements: Vec<Statement>) -> NonLiteral {
        let next = self.described.len();
        let index = uri.map_or(next, |uri| {
            *self.by_uri.entry(uri.to_owned()).or_insert(next)
        });
        if index == next {
            let mut description = uri.map_or_else(Description::default, Description::about);
            description.id = uri.is_none().then(|| format!("value{}", next + 1).into());
            self.described.push(description);
        }
        let description = &mut self.described[index];
        for statement in statements {
            if !description.statements.contains(&statement) {
                description.statements.push(statement);
            }
        }
        let mut link = NonLiteral::default();
        (link.uri, link.reference) = (description.uri.clone(), description.id.clone());
        link
    }

    pub(super) fn finish(mut self, uri: Option<&str>) -> DescriptionSet {
        self.statements.sort_by_key(|(rank, _)| *rank);
        let mut main = uri.map_or_else(Description::default, Description::about);
        main.statements = self
            .statements
            .into_iter()
            .map(|(_, statement)| statement)
            .collect();
        self.described.insert(0, main);
        DescriptionSet::new(self.described)
    }
}
