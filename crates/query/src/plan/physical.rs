//! A plan: patterns in the order of their evaluation, each join with its method.

use std::rc::Rc;

use oxigraph::model::Variable;
use spargebra::algebra::{Expression, GraphPattern};

pub(crate) struct Plan {
    pub(super) operator: Operator,
    /// The rows of one evaluation. No filter is assumed to remove any, so it errs on the high side.
    pub(super) rows: f64,
    /// The work of one evaluation, where reading a quad is 1.
    pub(super) cost: f64,
}

pub(super) enum Operator {
    Leaf(Box<GraphPattern>),
    /// Each stage works on the rows of the one before it, and the first on the row that is given.
    Pipeline(Vec<Stage>),
    Union(Vec<Rc<Plan>>),
    /// A projection, grouping, ordering, `DISTINCT` or slice. Its own inner pattern is left empty.
    Modifier(Box<GraphPattern>, Rc<Plan>),
}

pub(super) struct Stage {
    pub(super) operation: Operation,
    /// The rows after it.
    pub(super) rows: f64,
    pub(super) cost: f64,
}

pub(super) enum Operation {
    Join(Rc<Plan>, Method),
    Optional(Rc<Plan>, Method, Vec<Calculation>),
    /// Removes the rows that match a hash table of a plan's rows.
    Minus(Rc<Plan>),
    Filter(Calculation),
    Bind(Variable, Calculation),
}

pub(super) enum Method {
    /// The other side is evaluated for each row, with that row given.
    Lookup,
    /// Both sides are evaluated once, and one is held in a hash table.
    Hash {
        /// Whether the table holds the rows so far, and not those of the other side.
        holds_earlier_rows: bool,
        /// Expressions over the rows so far and over the other side, which must be equal.
        keys: Vec<[Expression; 2]>,
    },
}

/// An expression whose outermost `EXISTS` are left empty, and the plans for those.
pub(super) struct Calculation {
    pub(super) expression: Expression,
    pub(super) tests: Vec<Rc<Plan>>,
    /// Whether it is so slow, or so changeable, that Oxigraph must not move it to an earlier place.
    pub(super) stays_in_place: bool,
}

impl Calculation {
    /// The work for one row.
    pub(super) fn cost(&self) -> f64 {
        1.0 + self.tests.iter().map(|test| test.cost).sum::<f64>()
    }
}

impl Operation {
    /// The plans that it uses.
    pub(super) fn plans(&self) -> Vec<&Rc<Plan>> {
        match self {
            Self::Join(plan, _) | Self::Minus(plan) => vec![plan],
            Self::Optional(plan, _, conditions) => {
                let tests = conditions.iter().flat_map(|condition| &condition.tests);
                std::iter::once(plan).chain(tests).collect()
            }
            Self::Filter(calculation) | Self::Bind(_, calculation) => {
                calculation.tests.iter().collect()
            }
        }
    }

    fn uses_hash_table(&self) -> bool {
        matches!(
            self,
            Self::Minus(_)
                | Self::Join(_, Method::Hash { .. })
                | Self::Optional(_, Method::Hash { .. }, _)
        )
    }
}

impl Plan {
    /// The most joins in memory that one row may pass through.
    pub(crate) fn hash_joins(&self) -> usize {
        match &self.operator {
            Operator::Leaf(_) => 0,
            Operator::Modifier(_, inner) => inner.hash_joins(),
            Operator::Union(branches) => branches
                .iter()
                .map(|branch| branch.hash_joins())
                .max()
                .unwrap_or(0),
            Operator::Pipeline(stages) => {
                let mut joins = 0;
                for Stage { operation, .. } in stages {
                    joins += usize::from(operation.uses_hash_table());
                    joins += operation
                        .plans()
                        .iter()
                        .map(|plan| plan.hash_joins())
                        .sum::<usize>();
                }
                joins
            }
        }
    }
}
