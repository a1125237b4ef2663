//! Reads `sh:closed`.

use std::collections::BTreeSet;
use std::sync::Arc;

use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNode, TermRef, TripleRef};
use rustc_hash::FxHashSet;

use super::parse::Parser;
use super::reader::{Result, Subject, as_subject};
use super::{Closed, PropertiesByType};
use crate::Path;
use crate::vocab::sh;

impl<'a> Parser<'a> {
    pub(super) fn closed(&mut self, triple: TripleRef<'a>) -> Result<Option<Closed>> {
        let reader = self.reader;
        let ignored = reader.all(triple.subject, sh::IGNORED_PROPERTIES);
        let (mut allowed, by_type) = if triple.object == sh::BY_TYPES.into() {
            (BTreeSet::from([rdf::TYPE.into()]), self.by_type()?)
        } else if reader.boolean(triple)? {
            (self.predicates(triple.subject)?, Arc::default())
        } else {
            return Ok(None);
        };
        for list in ignored {
            for member in reader.list(list)? {
                allowed.insert(reader.iri(member)?.into());
            }
        }
        Ok(Some(Closed {
            allowed: allowed.into_iter().collect(),
            by_type,
        }))
    }

    /// The properties that are the paths of a shape's property shapes.
    fn predicates(&self, shape: Subject<'a>) -> Result<BTreeSet<NamedNode>> {
        let reader = self.reader;
        let mut predicates = BTreeSet::new();
        for property in self.properties(shape) {
            if let Some(path) = reader.one(property, sh::PATH)?
                && let Path::Predicate(predicate) = reader.path(path)?
            {
                predicates.insert(predicate);
            }
        }
        Ok(predicates)
    }

    fn by_type(&mut self) -> Result<Arc<PropertiesByType>> {
        if let Some(known) = &self.properties_by_type {
            return Ok(Arc::clone(known));
        }
        let graph = self.reader.graph;
        let subjects = graph.iter().map(|triple| TermRef::from(triple.subject));
        let targeted = graph.triples_for_predicate(sh::TARGET_CLASS);
        let types: BTreeSet<_> = (subjects.chain(targeted.map(|triple| triple.object)))
            .filter_map(|term| match term {
                TermRef::NamedNode(iri) => Some(iri),
                _ => None,
            })
            .collect();
        let mut table = PropertiesByType::new();
        for class in types {
            let properties = self.properties_of_type(class.into())?;
            if !properties.is_empty() {
                table.push((class.into(), properties.into_iter().collect()));
            }
        }
        Ok(Arc::clone(self.properties_by_type.insert(Arc::new(table))))
    }

    /// The properties of a class, of its superclasses, and of the shapes that apply to those.
    fn properties_of_type(&self, class: Subject<'a>) -> Result<BTreeSet<NamedNode>> {
        let graph = self.reader.graph;
        let mut properties = BTreeSet::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![class];
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            properties.extend(self.predicates(node)?);
            let linked = |link| {
                let objects = graph.objects_for_subject_predicate(node, link);
                objects.filter_map(as_subject)
            };
            if self.classes.contains(&node) {
                pending.extend(linked(rdfs::SUB_CLASS_OF));
                pending.extend(graph.subjects_for_predicate_object(sh::TARGET_CLASS, node));
            }
            if self.declared.contains(&node) {
                pending.extend(linked(sh::NODE));
            }
        }
        Ok(properties)
    }
}
