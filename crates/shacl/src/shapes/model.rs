//! Shapes, targets and constraints.

use std::sync::{Arc, OnceLock};

use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Term, Variable};
use spargebra::algebra::GraphPattern;
use spargebra::term::TriplePattern;

use super::functions::Function;
use crate::Path;
use crate::plan::RulePlan;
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
    /// The nodes that conform to a shape.
    Where(ShapeId),
    /// The nodes that name the shape of this IRI with `sh:shape`.
    Shape(NamedNode),
    /// A query that projects `?this`.
    Select(Box<GraphPattern>),
}

#[derive(Debug)]
pub(crate) enum Constraint {
    /// The classes, of which a value must have one.
    Class(Vec<NamedNode>),
    Datatype(Vec<NamedNode>),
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
    SingleLine,
    LanguageIn(Vec<String>),
    UniqueLang,
    List(ListConstraint),
    Equals(Path),
    Disjoint(Path),
    SubsetOf(Path),
    /// How each value must compare with each value of another path.
    Compare(Comparison, Path),
    Not(ShapeId),
    And(Vec<ShapeId>),
    Or(Vec<ShapeId>),
    Xone(Vec<ShapeId>),
    Node(ShapeId),
    SomeValue(ShapeId),
    QualifiedMinCount(Qualified, usize),
    QualifiedMaxCount(Qualified, usize),
    Closed(Closed),
    HasValue(Term),
    In(Vec<Term>),
    RootClass(Vec<NamedNode>),
    /// The properties in which a value must differ from every other target node.
    UniqueValuesFor(Vec<NamedNode>),
    Sparql(Box<SparqlConstraint>),
    Expression(Box<ExpressionConstraint>),
}

/// What a value must meet, beside being a list.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ListConstraint {
    MemberShape(ShapeId),
    SomeMemberShape(ShapeId),
    MinLength(usize),
    MaxLength(usize),
    UniqueMembers(bool),
}

/// Classes, each with the properties that the shapes give its instances.
pub(crate) type PropertiesByType = Vec<(NamedNode, Vec<NamedNode>)>;

/// The properties that a closed shape allows.
#[derive(Debug)]
pub(crate) struct Closed {
    pub(crate) allowed: Vec<NamedNode>,
    /// Those that it allows only to the nodes of a type, under `sh:ByTypes`.
    pub(crate) by_type: Arc<PropertiesByType>,
}

/// A value of `sh:expression`, which must give `true` and nothing else.
#[derive(Debug)]
pub(crate) struct ExpressionConstraint {
    pub(crate) source: Option<NamedOrBlankNode>,
    pub(crate) expression: NodeExpression,
    pub(crate) messages: Vec<Literal>,
}

/// A way from a focus node to some nodes.
#[derive(Debug)]
pub(crate) enum NodeExpression {
    Focus,
    Constant(Term),
    /// What a path reaches from some nodes.
    Path(Box<Self>, Path),
    /// Those of some nodes that conform to a shape.
    Filter(Box<Self>, ShapeId),
    Union(Vec<Self>),
    Intersection(Vec<Self>),
    /// The values of a function for each combination of arguments.
    Call(Box<Function>, Vec<Self>),
    /// A query that binds [`result`](super::result), given `$this`.
    Select(Box<GraphPattern>),
}

/// A rule, which adds triples for each focus node of a shape that meets its conditions.
#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) shape: ShapeId,
    pub(crate) conditions: Vec<ShapeId>,
    pub(crate) body: RuleBody,
    /// Its query, once that has been needed.
    pub(crate) plan: OnceLock<RulePlan>,
}

#[derive(Debug)]
pub(crate) enum RuleBody {
    /// The subjects, predicates and objects.
    Triple(Box<[NodeExpression; 3]>),
    Construct(Vec<TriplePattern>, Box<GraphPattern>),
}

impl NodeExpression {
    /// The expressions that it is directly made of.
    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Path(nodes, _) | Self::Filter(nodes, _) => std::slice::from_ref(nodes),
            Self::Union(parts) | Self::Intersection(parts) | Self::Call(_, parts) => parts,
            Self::Focus | Self::Constant(_) | Self::Select(_) => &[],
        }
    }

    /// The shapes that it filters nodes by.
    pub(crate) fn references(&self) -> Vec<ShapeId> {
        let mut shapes: Vec<_> = self.parts().iter().flat_map(Self::references).collect();
        if let Self::Filter(_, shape) = self {
            shapes.push(*shape);
        }
        shapes
    }
}

impl Shape {
    /// The severity of the results of one of its constraints.
    pub(crate) fn severity_of<'a>(&'a self, constraint: &'a Constraint) -> &'a NamedNode {
        match constraint {
            Constraint::Sparql(sparql) => sparql.severity.as_ref().unwrap_or(&self.severity),
            _ => &self.severity,
        }
    }

    /// The shapes of its `sh:targetWhere`.
    pub(crate) fn target_shapes(&self) -> impl Iterator<Item = ShapeId> {
        self.targets.iter().filter_map(|target| match target {
            Target::Where(shape) => Some(*shape),
            _ => None,
        })
    }

    /// The shapes on which it depends whether a node conforms to this one.
    pub(crate) fn references(&self) -> Vec<ShapeId> {
        let mut shapes: Vec<_> = self
            .constraints
            .iter()
            .flat_map(Constraint::references)
            .collect();
        shapes.extend(&self.properties);
        let looks_at_targets = |constraint| matches!(constraint, &Constraint::UniqueValuesFor(_));
        if self.constraints.iter().any(looks_at_targets) {
            shapes.extend(self.target_shapes());
        }
        shapes
    }
}

/// The kinds of node that are allowed.
#[derive(Clone, Copy, Debug, Default)]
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
    /// The severity that it has in place of its shape's.
    pub(crate) severity: Option<NamedNode>,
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
            Self::SingleLine => "SingleLine",
            Self::LanguageIn(_) => "LanguageIn",
            Self::UniqueLang => "UniqueLang",
            Self::List(ListConstraint::MemberShape(_)) => "MemberShape",
            Self::List(ListConstraint::SomeMemberShape(_)) => "SomeMemberShape",
            Self::List(ListConstraint::MinLength(_)) => "MinListLength",
            Self::List(ListConstraint::MaxLength(_)) => "MaxListLength",
            Self::List(ListConstraint::UniqueMembers(_)) => "UniqueMembers",
            Self::SubsetOf(_) => "SubsetOf",
            Self::Equals(_) => "Equals",
            Self::Disjoint(_) => "Disjoint",
            Self::Compare(Comparison::Less, _) => "LessThan",
            Self::Compare(..) => "LessThanOrEquals",
            Self::Not(_) => "Not",
            Self::And(_) => "And",
            Self::Or(_) => "Or",
            Self::Xone(_) => "Xone",
            Self::Node(_) => "Node",
            Self::SomeValue(_) => "SomeValue",
            Self::QualifiedMinCount(..) => "QualifiedMinCount",
            Self::QualifiedMaxCount(..) => "QualifiedMaxCount",
            Self::Closed(_) => "Closed",
            Self::HasValue(_) => "HasValue",
            Self::In(_) => "In",
            Self::RootClass(_) => "RootClass",
            Self::UniqueValuesFor(_) => "UniqueValuesFor",
            Self::Expression(_) => "Expression",
            Self::Sparql(sparql) => return sparql.component.clone(),
        };
        NamedNode::new_unchecked(format!("{}{name}ConstraintComponent", sh::NS))
    }

    /// The value of `sh:sparql` or `sh:expression` that the constraint comes from.
    pub(crate) fn source(&self) -> Option<&NamedOrBlankNode> {
        match self {
            Self::Sparql(sparql) => sparql.source.as_ref(),
            Self::Expression(expression) => expression.source.as_ref(),
            _ => None,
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
                | Self::SomeValue(_)
                | Self::UniqueValuesFor(_)
                | Self::QualifiedMinCount(..)
                | Self::QualifiedMaxCount(..)
        )
    }

    /// The shapes that values are held against.
    pub(crate) fn references(&self) -> Vec<ShapeId> {
        match self {
            Self::Not(shape)
            | Self::Node(shape)
            | Self::SomeValue(shape)
            | Self::List(
                ListConstraint::MemberShape(shape) | ListConstraint::SomeMemberShape(shape),
            ) => vec![*shape],
            Self::Expression(constraint) => constraint.expression.references(),
            Self::And(shapes) | Self::Or(shapes) | Self::Xone(shapes) => shapes.clone(),
            Self::QualifiedMinCount(qualified, _) | Self::QualifiedMaxCount(qualified, _) => {
                [&[qualified.shape], &*qualified.siblings].concat()
            }
            _ => Vec::new(),
        }
    }
}
