//! Typed access to a shapes graph, in an order that does not depend on blank node labels.

use std::hash::BuildHasher;

use oxrdf::vocab::{rdf, rdfs, xsd};
use oxrdf::{
    Graph, Literal, LiteralRef, NamedNode, NamedNodeRef, NamedOrBlankNodeRef, TermRef, TripleRef,
};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::audit::Log;
use crate::names::Names;
use crate::pattern::Patterns;
use crate::vocab::sh;
use crate::{Path, ShapesError};

/// A node that can have properties.
pub(super) type Subject<'a> = NamedOrBlankNodeRef<'a>;
pub(super) type Result<T> = std::result::Result<T, Box<ShapesError>>;

/// How many parts a property path may have. This also ends a path that contains itself.
const PATH_PARTS: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub(super) graph: &'a Graph,
    pub(super) names: &'a Names,
    pub(super) patterns: &'a Patterns,
    pub(super) log: &'a Log<'a>,
}

impl<'a> Reader<'a> {
    /// An error that reads as the predicate, the object and then the complaint.
    pub(super) fn error(self, triple: TripleRef<'_>, complaint: &str) -> Box<ShapesError> {
        let predicate = self.names.iri(triple.predicate);
        let message = match triple.object {
            TermRef::BlankNode(_) => format!("the value of {predicate} {complaint}"),
            value => format!(
                "the value {} of {predicate} {complaint}",
                self.names.term(value)
            ),
        };
        error_at(triple, message)
    }

    /// Notes a warning that reads like an [`error`](Self::error).
    pub(super) fn warn(self, triple: TripleRef<'_>, complaint: &str) {
        self.log.warn(&self.error(triple, complaint));
    }

    pub(super) fn describes(self, node: Subject<'_>) -> bool {
        self.graph.triples_for_subject(node).next().is_some()
    }

    /// The triples of a subject and a predicate.
    pub(super) fn all(
        self,
        subject: Subject<'a>,
        predicate: NamedNodeRef<'a>,
    ) -> Vec<TripleRef<'a>> {
        self.log.note_read(subject, predicate);
        let objects = self.graph.objects_for_subject_predicate(subject, predicate);
        let mut triples: Vec<_> = objects
            .map(|o| TripleRef::new(subject, predicate, o))
            .collect();
        triples.sort_by_cached_key(|triple| self.order(triple.object));
        triples
    }

    /// The triple of a subject and a predicate that may have only one.
    pub(super) fn one(
        self,
        subject: Subject<'a>,
        predicate: NamedNodeRef<'a>,
    ) -> Result<Option<TripleRef<'a>>> {
        match self.all(subject, predicate)[..] {
            [] => Ok(None),
            [triple] => Ok(Some(triple)),
            [_, second, ..] => Err(self.error(second, "is one too many: only one is allowed")),
        }
    }

    /// Whether a subject has the value `true` for a predicate.
    pub(super) fn flag(self, subject: Subject<'a>, predicate: NamedNodeRef<'a>) -> Result<bool> {
        self.one(subject, predicate)?
            .map_or(Ok(false), |triple| self.boolean(triple))
    }

    /// A key that sorts IRIs and literals by their text, and blank nodes by what is said of them.
    pub(super) fn order(self, term: TermRef<'a>) -> (&'a str, u64) {
        let text = |term: TermRef<'a>| match term {
            TermRef::NamedNode(iri) => iri.as_str(),
            TermRef::Literal(literal) => literal.value(),
            _ => "",
        };
        let label = match term {
            TermRef::BlankNode(node) => self.graph.object_for_subject_predicate(node, sh::PATH),
            _ => Some(term),
        };
        (label.map_or("", text), self.digest(term, 3))
    }

    fn digest(self, term: TermRef<'_>, depth: u8) -> u64 {
        match term {
            TermRef::BlankNode(_) if depth == 0 => 0,
            TermRef::BlankNode(node) => self
                .graph
                .triples_for_subject(node)
                .map(|t| FxBuildHasher.hash_one((t.predicate, self.digest(t.object, depth - 1))))
                .fold(0, u64::wrapping_add),
            _ => FxBuildHasher.hash_one(term),
        }
    }

    /// The SHACL instances of a class.
    pub(super) fn instances(self, class: NamedNodeRef<'a>) -> FxHashSet<Subject<'a>> {
        let mut classes = vec![Subject::from(class)];
        let mut seen = FxHashSet::default();
        let mut instances = FxHashSet::default();
        while let Some(class) = classes.pop() {
            if seen.insert(class) {
                classes.extend(
                    self.graph
                        .subjects_for_predicate_object(rdfs::SUB_CLASS_OF, class),
                );
                instances.extend(self.graph.subjects_for_predicate_object(rdf::TYPE, class));
            }
        }
        instances
    }

    pub(super) fn node(self, triple: TripleRef<'a>) -> Result<Subject<'a>> {
        as_subject(triple.object).ok_or_else(|| self.error(triple, "must not be a literal"))
    }

    pub(super) fn iri(self, triple: TripleRef<'a>) -> Result<NamedNodeRef<'a>> {
        match triple.object {
            TermRef::NamedNode(iri) => Ok(iri),
            _ => Err(self.error(triple, "must be an IRI")),
        }
    }

    pub(super) fn literal(self, triple: TripleRef<'a>) -> Result<LiteralRef<'a>> {
        match triple.object {
            TermRef::Literal(literal) => Ok(literal),
            _ => Err(self.error(triple, "must be a literal")),
        }
    }

    pub(super) fn string(self, triple: TripleRef<'a>) -> Result<&'a str> {
        Ok(self.literal(triple)?.value())
    }

    pub(super) fn boolean(self, triple: TripleRef<'a>) -> Result<bool> {
        match triple.object {
            // Only the term `true` switches something on; the W3C tests hold that `"1"` does not.
            TermRef::Literal(flag) if flag.datatype() == xsd::BOOLEAN => Ok(flag.value() == "true"),
            TermRef::Literal(flag) if matches!(flag.value(), "true" | "false") => {
                self.warn(triple, "is a text, and is read as if it had no quotes");
                Ok(flag.value() == "true")
            }
            _ => Err(self.error(triple, "must be true or false, without quotes")),
        }
    }

    pub(super) fn count(self, triple: TripleRef<'a>) -> Result<usize> {
        let number = match triple.object {
            TermRef::Literal(number) if crate::translate::is_integer(number.datatype()) => {
                number.value().parse().ok()
            }
            _ => None,
        };
        number.ok_or_else(|| self.error(triple, "must be a whole number from 0, without quotes"))
    }

    pub(super) fn messages(self, subject: Subject<'a>) -> Result<Vec<Literal>> {
        let triples = self.all(subject, sh::MESSAGE).into_iter();
        triples
            .map(|triple| Ok(self.literal(triple)?.into()))
            .collect()
    }

    pub(super) fn severity(self, subject: Subject<'a>) -> Result<Option<NamedNode>> {
        let triple = self.one(subject, sh::SEVERITY)?;
        triple
            .map(|triple| Ok(self.iri(triple)?.into()))
            .transpose()
    }

    /// The `sh:order` of a node, which is 0 by default.
    pub(super) fn rank(self, subject: Subject<'a>) -> Result<f64> {
        let Some(triple) = self.one(subject, sh::ORDER)? else {
            return Ok(0.0);
        };
        let number = self.string(triple)?.parse::<f64>().ok();
        (number.filter(|number| number.is_finite()))
            .ok_or_else(|| self.error(triple, "must be a number"))
    }

    /// Whether a term is written as `( … )` in Turtle.
    pub(super) fn is_list(self, term: TermRef<'_>) -> bool {
        match term {
            TermRef::BlankNode(node) => {
                (self.graph.object_for_subject_predicate(node, rdf::FIRST)).is_some()
            }
            _ => term == rdf::NIL.into(),
        }
    }

    /// The members of a list, or the triple itself if its object is none.
    pub(super) fn one_or_list(self, triple: TripleRef<'a>) -> Result<Vec<TripleRef<'a>>> {
        if self.is_list(triple.object) {
            self.list(triple)
        } else {
            Ok(vec![triple])
        }
    }

    /// One IRI, or a list of them.
    pub(super) fn iris(self, triple: TripleRef<'a>) -> Result<Vec<NamedNode>> {
        let members = self.one_or_list(triple)?.into_iter();
        members.map(|member| Ok(self.iri(member)?.into())).collect()
    }

    /// The members of a list, each as if it were the object of the triple itself.
    pub(super) fn list(self, triple: TripleRef<'a>) -> Result<Vec<TripleRef<'a>>> {
        let broken = || self.error(triple, "must be a list, such as ( a b )");
        let mut members = Vec::new();
        let mut seen = FxHashSet::default();
        let mut rest = triple.object;
        while rest != rdf::NIL.into() {
            let cell = as_subject(rest)
                .filter(|cell| seen.insert(*cell))
                .ok_or_else(broken)?;
            let object = self.one(cell, rdf::FIRST)?.ok_or_else(broken)?.object;
            members.push(TripleRef { object, ..triple });
            rest = self.one(cell, rdf::REST)?.ok_or_else(broken)?.object;
        }
        Ok(members)
    }

    pub(super) fn path(self, triple: TripleRef<'a>) -> Result<Path> {
        self.path_part(triple, &mut 0)
    }

    fn path_part(self, triple: TripleRef<'a>, parts: &mut usize) -> Result<Path> {
        *parts += 1;
        if *parts > PATH_PARTS {
            let complaint = format!("contains itself, or has more than {PATH_PARTS} parts");
            return Err(self.error(triple, &complaint));
        }
        let node = match self.node(triple)? {
            Subject::NamedNode(iri) if iri != rdf::NIL => return Ok(Path::Predicate(iri.into())),
            node => node,
        };
        self.log.note_in_use(node);
        let mut combined = |list, combine: fn(_) -> Path| match self.list(list)?[..] {
            [] => Err(self.error(list, "must be a list of at least two paths")),
            [only] => {
                self.warn(list, "is a list of one path, and is read as that path");
                self.path_part(only, parts)
            }
            ref members => {
                let paths = members.iter().map(|member| self.path_part(*member, parts));
                paths.collect::<Result<_>>().map(combine)
            }
        };
        if self.one(node, rdf::FIRST)?.is_some() {
            return combined(triple, Path::Sequence);
        }
        if let Some(list) = self.one(node, sh::ALTERNATIVE_PATH)? {
            return combined(list, Path::Alternative);
        }
        for (predicate, wrap) in [
            (sh::INVERSE_PATH, Path::Inverse as fn(_) -> _),
            (sh::ZERO_OR_MORE_PATH, Path::ZeroOrMore),
            (sh::ONE_OR_MORE_PATH, Path::OneOrMore),
            (sh::ZERO_OR_ONE_PATH, Path::ZeroOrOne),
        ] {
            if let Some(inner) = self.one(node, predicate)? {
                return Ok(wrap(Box::new(self.path_part(inner, parts)?)));
            }
        }
        Err(self.error(triple, "is not a property path"))
    }
}

pub(super) fn as_subject(term: TermRef<'_>) -> Option<Subject<'_>> {
    match term {
        TermRef::NamedNode(iri) => Some(iri.into()),
        TermRef::BlankNode(node) => Some(node.into()),
        _ => None,
    }
}

pub(super) fn error_at(triple: TripleRef<'_>, message: String) -> Box<ShapesError> {
    Box::new(ShapesError {
        node: triple.subject.into(),
        predicate: Some(triple.predicate.into()),
        object: Some(triple.object.into()),
        message,
    })
}
