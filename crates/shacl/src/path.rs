//! SHACL property paths.

use std::fmt;

use oxrdf::{NamedNode, NamedNodeRef};
use spargebra::algebra::PropertyPathExpression;

use crate::vocab::sh;

/// A [property path](https://www.w3.org/TR/shacl/#property-paths). It displays as in SPARQL.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Path {
    /// One property.
    Predicate(NamedNode),
    /// `sh:inversePath`.
    Inverse(Box<Self>),
    /// Two or more paths, one after the other.
    Sequence(Vec<Self>),
    /// `sh:alternativePath`, of two or more paths.
    Alternative(Vec<Self>),
    /// `sh:zeroOrMorePath`.
    ZeroOrMore(Box<Self>),
    /// `sh:oneOrMorePath`.
    OneOrMore(Box<Self>),
    /// `sh:zeroOrOnePath`.
    ZeroOrOne(Box<Self>),
}

impl Path {
    /// The property, if the path is nothing more.
    pub fn as_predicate(&self) -> Option<NamedNodeRef<'_>> {
        match self {
            Self::Predicate(predicate) => Some(predicate.as_ref()),
            _ => None,
        }
    }

    /// The path as an object in Turtle, with full IRIs.
    pub fn to_turtle(&self) -> String {
        let list = |paths: &[Self]| {
            format!(
                "( {} )",
                paths
                    .iter()
                    .map(Self::to_turtle)
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        };
        let (property, object) = match self {
            Self::Predicate(predicate) => return predicate.to_string(),
            Self::Sequence(paths) => return list(paths),
            Self::Alternative(paths) => (sh::ALTERNATIVE_PATH, list(paths)),
            Self::Inverse(path) => (sh::INVERSE_PATH, path.to_turtle()),
            Self::ZeroOrMore(path) => (sh::ZERO_OR_MORE_PATH, path.to_turtle()),
            Self::OneOrMore(path) => (sh::ONE_OR_MORE_PATH, path.to_turtle()),
            Self::ZeroOrOne(path) => (sh::ZERO_OR_ONE_PATH, path.to_turtle()),
        };
        format!("[ {property} {object} ]")
    }

    /// The path in SPARQL's syntax, with each IRI as `name` writes it.
    pub fn to_sparql(&self, name: &dyn Fn(&NamedNode) -> String) -> String {
        let operand = |path: &Self| match path {
            Self::Predicate(predicate) => name(predicate),
            _ => format!("({})", path.to_sparql(name)),
        };
        let list = |paths: &[Self], separator| {
            let members = paths.iter().map(|path| match path {
                Self::Sequence(_) | Self::Alternative(_) => operand(path),
                _ => path.to_sparql(name),
            });
            members.collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::Predicate(predicate) => name(predicate),
            Self::Sequence(paths) => list(paths, "/"),
            Self::Alternative(paths) => list(paths, "|"),
            Self::Inverse(path) => format!("^{}", operand(path)),
            Self::ZeroOrMore(path) => format!("{}*", operand(path)),
            Self::OneOrMore(path) => format!("{}+", operand(path)),
            Self::ZeroOrOne(path) => format!("{}?", operand(path)),
        }
    }

    pub(crate) fn to_algebra(&self) -> PropertyPathExpression {
        use PropertyPathExpression as Algebra;
        let boxed = |path: &Self| Box::new(path.to_algebra());
        let fold = |paths: &[Self], pair: fn(_, _) -> Algebra| {
            let paths = paths.iter().map(Self::to_algebra);
            paths
                .reduce(|a, b| pair(Box::new(a), Box::new(b)))
                .expect("a list of paths has members")
        };
        match self {
            Self::Predicate(predicate) => predicate.clone().into(),
            Self::Sequence(paths) => fold(paths, Algebra::Sequence),
            Self::Alternative(paths) => fold(paths, Algebra::Alternative),
            Self::Inverse(path) => Algebra::Reverse(boxed(path)),
            Self::ZeroOrMore(path) => Algebra::ZeroOrMore(boxed(path)),
            Self::OneOrMore(path) => Algebra::OneOrMore(boxed(path)),
            Self::ZeroOrOne(path) => Algebra::ZeroOrOne(boxed(path)),
        }
    }

    /// Whether the path leads from every node to itself, even in an empty graph.
    pub(crate) fn is_reflexive(&self) -> bool {
        match self {
            Self::Predicate(_) => false,
            Self::ZeroOrMore(_) | Self::ZeroOrOne(_) => true,
            Self::Inverse(path) | Self::OneOrMore(path) => path.is_reflexive(),
            Self::Sequence(paths) => paths.iter().all(Self::is_reflexive),
            Self::Alternative(paths) => paths.iter().any(Self::is_reflexive),
        }
    }

    /// Whether the path tends to reach a large part of the graph from one node.
    pub(crate) fn is_far_reaching(&self) -> bool {
        match self {
            Self::Predicate(_) => false,
            Self::Inverse(_) | Self::ZeroOrMore(_) | Self::OneOrMore(_) => true,
            Self::ZeroOrOne(path) => path.is_far_reaching(),
            Self::Sequence(paths) | Self::Alternative(paths) => {
                paths.iter().any(Self::is_far_reaching)
            }
        }
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_sparql(&ToString::to_string))
    }
}
