//! The record that a crosswalk reads, which remembers what was taken from it.

use std::collections::BTreeSet;

use offprint_model::{DescriptionSet, Links, Statement, ValueString, is_uri};
use offprint_rdf::{EntityTypes, entity_types};
use offprint_syntax::Losses;
use offprint_vocab::{dc, dcterms, entity, eprint, foaf, marcrel, relators, srap};
use oxrdf::vocab::rdf;

use super::table::ITS_URI;
use super::work::{self, Node, Work};
use offprint_check::Position;

/// What was taken from one statement.
#[derive(Clone, Copy, Default)]
struct UsedParts {
    uri: bool,
    strings: bool,
}

pub(super) struct Source<'a> {
    set: &'a DescriptionSet,
    links: Links<'a>,
    types: Vec<EntityTypes>,
    taken: Vec<Vec<UsedParts>>,
    /// Details that were left off a value which was taken.
    cut: BTreeSet<(usize, usize, &'static str)>,
}

impl<'a> Source<'a> {
    pub(super) fn new(set: &'a DescriptionSet) -> Self {
        let taken = set
            .descriptions
            .iter()
            .map(|d| vec![UsedParts::default(); d.statements.len()]);
        Self {
            set,
            links: set.links(),
            types: entity_types(set),
            taken: taken.collect(),
            cut: BTreeSet::new(),
        }
    }

    pub(super) fn works(&self) -> Vec<Work> {
        work::works(self.set, &self.links, &self.types)
    }

    /// The URI of an entity and each of its statements, with their properties.
    pub(super) fn positions(
        &self,
        node: Node,
    ) -> impl Iterator<Item = (Position, &'a str)> + use<'a> {
        [(Position::of(node.description), ITS_URI)]
            .into_iter()
            .chain(self.statements(node.description))
    }

    pub(super) fn statements(
        &self,
        description: usize,
    ) -> impl Iterator<Item = (Position, &'a str)> + use<'a> {
        let statements = self.set.descriptions[description]
            .statements
            .iter()
            .enumerate();
        statements.map(move |(number, s)| (Position::at(description, number), s.property.as_str()))
    }

    pub(super) fn statement(&self, position: Position) -> Option<&'a Statement> {
        Some(&self.set.descriptions[position.description].statements[position.statement?])
    }

    /// The description of the value at a position.
    pub(super) fn target(&self, position: Position) -> Option<usize> {
        self.links.target(&self.statement(position)?.value)
    }

    /// The URI of the value, which may stand on its description. Looking does not count as taking.
    pub(super) fn peek_uri(&self, position: Position) -> Option<&'a str> {
        match (self.statement(position), self.target(position)) {
            (None, _) => self.uri_of(position.description),
            (_, Some(target)) => self.uri_of(target),
            (Some(statement), None) => statement.value.uri().filter(|uri| !uri.is_empty()),
        }
    }

    /// An expression without a URI goes by its identifier, so that links to it can be carried.
    fn uri_of(&self, index: usize) -> Option<&'a str> {
        let description = &self.set.descriptions[index];
        let is_expression = self.types[index].first() == Some(entity::EXPRESSION);
        let identifiers = description
            .values(dc::IDENTIFIER.as_str())
            .filter(|_| is_expression);
        let mut identifiers = identifiers.filter_map(|value| value.uri().or(value.text()));
        description
            .uri
            .as_deref()
            .filter(|uri| !uri.is_empty())
            .or_else(|| identifiers.find(|id| is_uri(id)))
    }

    /// The strings of the value that are not empty. Looking does not count as taking.
    pub(super) fn peek_strings(
        &self,
        position: Position,
    ) -> impl Iterator<Item = &'a ValueString> + use<'a> {
        let strings = self
            .statement(position)
            .map_or(&[][..], |statement| statement.value.strings());
        strings.iter().filter(|string| !string.text.is_empty())
    }

    pub(super) fn uri(&mut self, position: Position) -> Option<&'a str> {
        self.peek_uri(position)
            .inspect(|_| self.mark(position, |taken| taken.uri = true))
    }

    /// The strings of the value, each with its language and without its scheme.
    pub(super) fn strings(&mut self, position: Position) -> Vec<ValueString> {
        let plain = |string: &ValueString| {
            let mut plain = ValueString::new(string.text.as_str());
            plain.language = string
                .language
                .as_deref()
                .filter(|tag| !tag.is_empty())
                .map(Into::into);
            plain
        };
        let strings: Vec<_> = self.peek_strings(position).map(plain).collect();
        self.mark(position, |taken| taken.strings |= !strings.is_empty());
        strings
    }

    /// The strings of the value or, failing that, the name that its description gives.
    pub(super) fn names(&mut self, position: Position) -> Vec<ValueString> {
        let own = self.strings(position);
        let Some(target) = self.target(position) else {
            return own;
        };
        let mut take = |properties: &[&str]| {
            let positions = self
                .statements(target)
                .filter(|(_, property)| properties.contains(property));
            positions
                .map(|(position, _)| position)
                .find_map(|position| self.strings(position).into_iter().next())
        };
        let family = take(&[
            foaf::FAMILY_NAME.as_str(),
            "http://xmlns.com/foaf/0.1/familyName",
        ]);
        let given = take(&[
            foaf::GIVENNAME.as_str(),
            "http://xmlns.com/foaf/0.1/givenName",
        ]);
        let whole = take(&[
            foaf::NAME.as_str(),
            srap::NAME.as_str(),
            dcterms::TITLE.as_str(),
        ]);
        let names = match (family, given) {
            _ if !own.is_empty() => own,
            (Some(family), Some(given)) => {
                vec![ValueString::new(format!("{}, {}", family.text, given.text))]
            }
            (family, given) => whole.or(family).or(given).into_iter().collect(),
        };
        self.mark(position, |taken| taken.strings |= !names.is_empty());
        names
    }

    /// Counts a statement as carried whole, in another form.
    pub(super) fn take(&mut self, position: Position) {
        self.mark(position, |taken| {
            *taken = UsedParts {
                uri: true,
                strings: true,
            }
        });
    }

    /// Notes a detail of a value that was left off. `what` is a plural, such as `times of day`.
    pub(super) fn cut(&mut self, position: Position, what: &'static str) {
        self.cut.extend(
            position
                .statement
                .map(|number| (position.description, number, what)),
        );
    }

    /// Notes that a relator was written as a plain contributor.
    pub(super) fn cut_role(&mut self, position: Position) {
        let is_relator = |s: &Statement| {
            [marcrel::NS, relators::NS]
                .iter()
                .any(|ns| s.property.starts_with(ns))
        };
        if self.statement(position).is_some_and(is_relator) {
            self.cut(position, "roles");
        }
    }

    fn mark(&mut self, position: Position, change: impl FnOnce(&mut UsedParts)) {
        if let Some(number) = position.statement {
            change(&mut self.taken[position.description][number]);
        }
    }

    /// Whether a statement only gives the record its shape: an entity type, or a link down to an
    /// entity that is described.
    pub(super) fn is_structure(&self, position: Position) -> bool {
        let Some(statement) = self.statement(position) else {
            return false;
        };
        let has = |properties: &[oxrdf::NamedNodeRef<'_>]| {
            properties.iter().any(|p| statement.property == p.as_str())
        };
        let is_class = |uri: &str| uri.starts_with(entity::NS) || uri.starts_with(srap::NS);
        has(&[dc::TYPE, dcterms::TYPE, rdf::TYPE]) && statement.value.uri().is_some_and(is_class)
            || has(&[eprint::IS_EXPRESSED_AS, eprint::IS_MANIFESTED_AS])
                && self.target(position).is_some()
    }

    pub(super) fn count_losses(&self, losses: &mut Losses) {
        for (position, property) in
            (0..self.taken.len()).flat_map(|description| self.statements(description))
        {
            if let Some(what) = self.loss(position).filter(|_| !self.is_structure(position)) {
                losses.add(property, what);
            }
        }
        for &(description, number, what) in &self.cut {
            losses.add(
                &self.set.descriptions[description].statements[number].property,
                what,
            );
        }
    }

    fn loss(&self, position: Position) -> Option<&'static str> {
        let taken = self.taken[position.description][position.statement?];
        let has_uri = self.peek_uri(position).is_some();
        let has_strings = self.peek_strings(position).next().is_some();
        match (taken.uri, taken.strings) {
            (false, false) => Some("statements"),
            (false, true) if has_uri => Some("value URIs"),
            (true, false) if has_strings => Some("value strings"),
            _ => None,
        }
    }
}
