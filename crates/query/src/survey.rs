//! What a query reads.

use oxigraph::model::NamedNode;
use spargebra::Query;
use spargebra::algebra::{
    AggregateExpression, Expression, GraphPattern, OrderExpression, PropertyPathExpression as Path,
};
use spargebra::term::NamedNodePattern;

#[derive(Clone, Debug, Default)]
pub(super) struct Survey {
    pub(super) calls_a_service: bool,
    pub(super) reads_named_graphs: bool,
    /// The only predicates that matter in the default graph, unless any may.
    pub(super) predicates: Option<Vec<NamedNode>>,
    /// The most rows that a part can give without reading data, when nothing can interrupt it.
    pub(super) constant_rows: u64,
    in_named_graph: bool,
}

impl Survey {
    pub(super) fn of(query: &Query) -> Self {
        let (Query::Select { pattern, .. }
        | Query::Construct { pattern, .. }
        | Query::Describe { pattern, .. }
        | Query::Ask { pattern, .. }) = query;
        let predicates = (!matches!(query, Query::Describe { .. })).then(Vec::new);
        let mut survey = Self {
            predicates,
            ..Self::default()
        };
        survey.pattern(pattern);
        survey
    }

    /// Returns how many rows the pattern can give without reading data.
    fn pattern(&mut self, pattern: &GraphPattern) -> u64 {
        use GraphPattern as P;
        let rows = match pattern {
            P::Bgp { patterns } => {
                for triple in patterns {
                    self.read(match &triple.predicate {
                        NamedNodePattern::NamedNode(predicate) => Some(predicate),
                        NamedNodePattern::Variable(_) => None,
                    });
                }
                1
            }
            P::Path { path, .. } => {
                self.path(path);
                1
            }
            P::Values { bindings, .. } => bindings.len().max(1) as u64,
            P::Union { left, right } => self.pattern(left).saturating_add(self.pattern(right)),
            P::Join { left, right } | P::Lateral { left, right } | P::Minus { left, right } => {
                self.pattern(left).saturating_mul(self.pattern(right))
            }
            P::LeftJoin {
                left,
                right,
                expression,
            } => {
                let rows = self.pattern(left).saturating_mul(self.pattern(right));
                rows.saturating_mul(self.expressions(expression))
            }
            P::Filter {
                expr: expression,
                inner,
            }
            | P::Extend {
                expression, inner, ..
            } => self
                .pattern(inner)
                .saturating_mul(self.expression(expression)),
            P::OrderBy { inner, expression } => {
                let keys = expression
                    .iter()
                    .map(|(OrderExpression::Asc(e) | OrderExpression::Desc(e))| e);
                self.pattern(inner).saturating_mul(self.expressions(keys))
            }
            P::Group {
                inner, aggregates, ..
            } => {
                let arguments = aggregates
                    .iter()
                    .filter_map(|(_, aggregate)| match aggregate {
                        AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                        AggregateExpression::CountSolutions { .. } => None,
                    });
                self.pattern(inner)
                    .saturating_mul(self.expressions(arguments))
            }
            P::Project { inner, .. }
            | P::Distinct { inner }
            | P::Reduced { inner }
            | P::Slice { inner, .. } => self.pattern(inner),
            P::Graph { inner, .. } => {
                self.reads_named_graphs = true;
                let outer = std::mem::replace(&mut self.in_named_graph, true);
                let rows = self.pattern(inner);
                self.in_named_graph = outer;
                rows
            }
            P::Service { .. } => {
                self.calls_a_service = true;
                1
            }
        };
        self.constant_rows = self.constant_rows.max(rows);
        rows
    }

    fn path(&mut self, path: &Path) {
        match path {
            Path::NamedNode(predicate) => self.read(Some(predicate)),
            Path::Reverse(path) | Path::OneOrMore(path) => self.path(path),
            Path::Sequence(first, second) | Path::Alternative(first, second) => {
                self.path(first);
                self.path(second);
            }
            // A path of length zero matches every node of the graph.
            Path::ZeroOrMore(_) | Path::ZeroOrOne(_) | Path::NegatedPropertySet(_) => {
                self.read(None);
            }
        }
    }

    fn expressions<'a>(&mut self, expressions: impl IntoIterator<Item = &'a Expression>) -> u64 {
        expressions
            .into_iter()
            .map(|expression| self.expression(expression))
            .max()
            .unwrap_or(1)
    }

    fn expression(&mut self, expression: &Expression) -> u64 {
        use Expression as E;
        match expression {
            E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) => 1,
            E::Exists(pattern) => self.pattern(pattern),
            E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => self.expression(a),
            E::Or(a, b)
            | E::And(a, b)
            | E::Equal(a, b)
            | E::SameTerm(a, b)
            | E::Greater(a, b)
            | E::GreaterOrEqual(a, b)
            | E::Less(a, b)
            | E::LessOrEqual(a, b)
            | E::Add(a, b)
            | E::Subtract(a, b)
            | E::Multiply(a, b)
            | E::Divide(a, b) => self.expressions([&**a, b]),
            E::If(a, b, c) => self.expressions([&**a, b, c]),
            E::In(a, list) => self.expressions(list.iter().chain([&**a])),
            E::Coalesce(list) | E::FunctionCall(_, list) => self.expressions(list),
        }
    }

    /// Notes that the query reads one predicate, or any.
    fn read(&mut self, predicate: Option<&NamedNode>) {
        match (&mut self.predicates, predicate) {
            _ if self.in_named_graph => {}
            (Some(predicates), Some(predicate)) => predicates.push(predicate.clone()),
            (predicates, _) => *predicates = None,
        }
    }
}
