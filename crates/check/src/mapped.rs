//! A record together with the graph that it maps to.

use std::cell::OnceCell;

use offprint_model::{Description, Links, Record, Statement};
use offprint_rdf::{EntityTypes, Origin, Part, RecordGraph, entity_types};
use oxrdf::{NamedNodeRef, Term, TermRef};
use rustc_hash::FxHashMap;

use crate::strings::FieldString;
use crate::{Position, Profile};

/// A record with its graph, and with the indexes that only a faulty record needs.
pub(crate) struct MappedRecord<'a> {
    pub(crate) record: &'a Record,
    pub(crate) graph: RecordGraph<'a>,
    /// The built-in profile that it is checked against, or that the user's shapes were made from.
    pub(crate) profile: Option<Profile>,
    pub(crate) links: Links<'a>,
    strings: OnceCell<Vec<FieldString<'a>>>,
    types: OnceCell<Vec<EntityTypes>>,
    origins: OnceCell<Vec<Origin>>,
    nodes: OnceCell<FxHashMap<Term, usize>>,
}

impl<'a> MappedRecord<'a> {
    pub(crate) fn new(
        record: &'a Record,
        graph: RecordGraph<'a>,
        profile: Option<Profile>,
    ) -> Self {
        Self {
            record,
            graph,
            profile,
            links: record.set.links(),
            strings: OnceCell::new(),
            types: OnceCell::new(),
            origins: OnceCell::new(),
            nodes: OnceCell::new(),
        }
    }

    pub(crate) fn descriptions(&self) -> &'a [Description] {
        &self.record.set.descriptions
    }

    pub(crate) fn statement(&self, position: Position) -> Option<&'a Statement> {
        Some(&self.descriptions()[position.description].statements[position.statement?])
    }

    /// Every statement of the record, with its position.
    pub(crate) fn statements(&self) -> impl Iterator<Item = (Position, &'a Statement)> + use<'a> {
        self.descriptions()
            .iter()
            .enumerate()
            .flat_map(|(index, description)| {
                let statements = description.statements.iter().enumerate();
                statements.map(move |(number, statement)| (Position::at(index, number), statement))
            })
    }

    /// Every value string of the record.
    pub(crate) fn strings(&self) -> &[FieldString<'a>] {
        self.strings
            .get_or_init(|| FieldString::all(&self.record.set))
    }

    /// The position at which to insert a statement so that it follows the one at `position`.
    pub(crate) fn position_after(&self, position: Position) -> Position {
        let count = self.descriptions()[position.description].statements.len();
        let next = position
            .statement
            .map(|number| number + 1)
            .filter(|next| *next < count);
        Position {
            description: position.description,
            statement: next,
        }
    }

    /// The SWAP entity type that a description states, or that a link implies.
    pub(crate) fn entity(&self, description: usize) -> Option<NamedNodeRef<'static>> {
        self.types.get_or_init(|| entity_types(&self.record.set))[description].first()
    }

    /// The index of the description that a node of the graph stands for.
    pub(crate) fn description_of(&self, node: &Term) -> Option<usize> {
        let entry = |index| (TermRef::from(self.graph.node(index)).into_owned(), index);
        let nodes = || (0..self.descriptions().len()).rev().map(entry).collect();
        self.nodes.get_or_init(nodes).get(node).copied()
    }

    /// The statement that the triple with this number came from, and the part of it.
    pub(crate) fn origin_of(&self, triple: usize) -> Option<(Position, Part)> {
        let origins = || self.graph.triples().map(|(_, origin)| origin).collect();
        let origin = self.origins.get_or_init(origins).get(triple)?;
        let position = Position {
            description: origin.description,
            statement: origin.statement,
        };
        Some((position, origin.part))
    }
}
