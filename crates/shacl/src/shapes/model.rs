//! Shapes, targets and constraints.

use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Term, Variable};
use spargebra::algebra::GraphPattern;

use crate::Path;
use crate::vocab::sh;

/// The index of a shape.
pub(crate) type ShapeId = usize;

/// A node shape, or with a path a property shape. A deactivated one has no targets or constraints.
#[derive(Debug)]
pub(crate) struct Shape {
    pub(crate) node: NamedOrBlankNode,
    pub(crate) path: Option<Path>,
    pub(crate) severity: NamedNode,
    pub(crate) messages: Vec<Literal>,
    pub(crate) targets: Vec<Target>,
    pub(crate) constraints: Vec<Constraint>,
    /// The values of `sh:property`, which give results of their own.
    pub(crate) properties: Vec<ShapeId>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Node(Term),
    Class(NamedNode),
    SubjectsOf(NamedNode),
    ObjectsOf(NamedNode),
    /// A query that projects `?this`.
    Select(Box<GraphPattern>),
}

#[derive(Debug)]
pub(crate) enum Constraint {
    Class(NamedNode),
    Datatype(NamedNode),
    NodeKind(NodeKind),
    MinCount(usize),
    MaxCount(usize),
    /// How each value must compare with a bound.
    Range(Comparison, Literal),
    MinLength(usize),
    MaxLength(usize),
    Pattern {
        pattern: String,
        flags: String,
    },
    LanguageIn(Vec<String>),
    UniqueLang,
    Equals(NamedNode),
    Disjoint(NamedNode),
    /// How each value must compare with each value of another property.
    Compare(Comparison, NamedNode),
    Not(ShapeId),
    And(Vec<ShapeId>),
    Or(Vec<ShapeId>),
    Xone(Vec<ShapeId>),
    Node(ShapeId),
    QualifiedMinCount(Qualified, usize),
    QualifiedMaxCount(Qualified, usize),
    /// The properties that are allowed.
    Closed(Vec<NamedNode>),
    HasValue(Term),
    In(Vec<Term>),
    Sparql(Box<SparqlConstraint>),
}

/// The kinds of node that are allowed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeKind {
    pub(crate) iri: bool,
    pub(crate) blank_node: bool,
    pub(crate) literal: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// The values that conform to a shape, and to none of its siblings.
#[derive(Debug)]
pub(crate) struct Qualified {
    pub(crate) shape: ShapeId,
    pub(crate) siblings: Vec<ShapeId>,
}

/// A value of `sh:sparql`, or a use of a SPARQL-based constraint component.
#[derive(Debug)]
pub(crate) struct SparqlConstraint {
    /// The value of `sh:sparql`.
    pub(crate) source: Option<NamedOrBlankNode>,
    pub(crate) component: NamedNode,
    /// The query, with all but `$this` and `$value` substituted.
    pub(crate) pattern: GraphPattern,
    /// Whether the query asks if `$value` is good, rather than selecting what is bad.
    pub(crate) is_ask: bool,
    pub(crate) messages: Vec<Literal>,
    pub(crate) parameters: Vec<(Variable, Term)>,
}

impl Constraint {
    pub(crate) fn component(&self) -> NamedNode {
        let name = match self {
            Self::Class(_) => "Class",
            Self::Datatype(_) => "Datatype",
            Self::NodeKind(_) => "NodeKind",
            Self::MinCount(_) => "MinCount",
            Self::MaxCount(_) => "MaxCount",
            Self::Range(Comparison::Less, _) => "MaxExclusive",
            Self::Range(Comparison::LessOrEqual, _) => "MaxInclusive",
            Self::Range(Comparison::Greater, _) => "MinExclusive",
            Self::Range(Comparison::GreaterOrEqual, _) => "MinInclusive",
            Self::MinLength(_) => "MinLength",
            Self::MaxLength(_) => "MaxLength",
            Self::Pattern { .. } => "Pattern",
            Self::LanguageIn(_) => "LanguageIn",
            Self::UniqueLang => "UniqueLang",
            Self::Equals(_) => "Equals",
            Self::Disjoint(_) => "Disjoint",
            Self::Compare(Comparison::Less, _) => "LessThan",
            Self::Compare(..) => "LessThanOrEquals",
            Self::Not(_) => "Not",
            Self::And(_) => "And",
            Self::Or(_) => "Or",
            Self::Xone(_) => "Xone",
            Self::Node(_) => "Node",
            Self::QualifiedMinCount(..) => "QualifiedMinCount",
            Self::QualifiedMaxCount(..) => "QualifiedMaxCount",
            Self::Closed(_) => "Closed",
            Self::HasValue(_) => "HasValue",
            Self::In(_) => "In",
            Self::Sparql(sparql) => return sparql.component.clone(),
        };
        NamedNode::new_unchecked(format!("{}{name}ConstraintComponent", sh::NS))
    }

    /// The value of `sh:sparql` that the constraint comes from.
    pub(crate) fn source(&self) -> Option<&NamedOrBlankNode> {
        if let Self::Sparql(sparql) = self {
            sparql.source.as_ref()
        } else {
            None
        }
    }

    /// Whether the constraint is a user's query, each solution of which is a result.
    pub(crate) fn is_select(&self) -> bool {
        matches!(self, Self::Sparql(sparql) if !sparql.is_ask)
    }

    /// Whether a result is about one value, rather than about the values as a whole.
    pub(crate) fn reports_value(&self) -> bool {
        !matches!(
            self,
            Self::MinCount(_)
                | Self::MaxCount(_)
                | Self::UniqueLang
                | Self::HasValue(_)
                | Self::QualifiedMinCount(..)
                | Self::QualifiedMaxCount(..)
        )
    }

    /// The shapes that values are held against.
    pub(crate) fn references(&self) -> Vec<ShapeId> {
        match self {
            Self::Not(shape) | Self::Node(shape) => vec![*shape],
            Self::And(shapes) | Self::Or(shapes) | Self::Xone(shapes) => shapes.clone(),
            Self::QualifiedMinCount(qualified, _) | Self::QualifiedMaxCount(qualified, _) => {
                [&[qualified.shape], &*qualified.siblings].concat()
            }
            _ => Vec::new(),
        }
    }
}
