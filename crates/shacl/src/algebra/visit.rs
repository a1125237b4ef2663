//! Walks over algebra, which reach into `EXISTS` and subqueries.

use oxrdf::Variable;
use spargebra::Query;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};
use spargebra::term::{NamedNodePattern, TermPattern};

/// The pattern of a query of any form.
pub fn root(query: &mut Query) -> &mut GraphPattern {
    let (Query::Select { pattern, .. }
    | Query::Construct { pattern, .. }
    | Query::Describe { pattern, .. }
    | Query::Ask { pattern, .. }) = query;
    pattern
}

/// The patterns of the outermost `EXISTS` in an expression.
pub fn exists_patterns(expression: &mut Expression) -> Vec<&mut GraphPattern> {
    match expression {
        Expression::Exists(pattern) => vec![pattern],
        other => operands(other)
            .into_iter()
            .flat_map(exists_patterns)
            .collect(),
    }
}

/// Whether a place in a triple pattern holds a triple, as SPARQL 1.2 allows.
pub fn is_triple_pattern(term: &TermPattern) -> bool {
    use TermPattern as T;
    !matches!(
        term,
        T::NamedNode(_) | T::BlankNode(_) | T::Literal(_) | T::Variable(_)
    )
}

/// The patterns and the expressions that a pattern is directly made of.
pub fn parts(pattern: &mut GraphPattern) -> (Vec<&mut GraphPattern>, Vec<&mut Expression>) {
    use GraphPattern as P;
    match pattern {
        P::Bgp { .. } | P::Path { .. } | P::Values { .. } => (vec![], vec![]),
        P::Join { left, right }
        | P::Lateral { left, right }
        | P::Union { left, right }
        | P::Minus { left, right } => (vec![left, right], vec![]),
        P::LeftJoin {
            left,
            right,
            expression,
        } => (vec![left, right], expression.iter_mut().collect()),
        P::Filter {
            inner,
            expr: expression,
        }
        | P::Extend {
            inner, expression, ..
        } => (vec![inner], vec![expression]),
        P::Graph { inner, .. }
        | P::Project { inner, .. }
        | P::Distinct { inner }
        | P::Reduced { inner }
        | P::Slice { inner, .. }
        | P::Service { inner, .. } => (vec![inner], vec![]),
        P::OrderBy { inner, expression } => {
            let keys = expression.iter_mut();
            let keys = keys.map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key);
            (vec![inner], keys.collect())
        }
        P::Group {
            inner, aggregates, ..
        } => {
            let arguments = aggregates
                .iter_mut()
                .filter_map(|(_, aggregate)| match aggregate {
                    AggregateExpression::CountSolutions { .. } => None,
                    AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                });
            (vec![inner], arguments.collect())
        }
    }
}

/// The expressions that an expression is directly made of.
pub fn operands(expression: &mut Expression) -> Vec<&mut Expression> {
    use Expression as E;
    match expression {
        E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) | E::Exists(_) => vec![],
        E::UnaryPlus(a) | E::UnaryMinus(a) | E::Not(a) => vec![a],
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
        | E::Divide(a, b) => vec![a, b],
        E::If(a, b, c) => vec![a, b, c],
        E::In(a, list) => std::iter::once(&mut **a).chain(list).collect(),
        E::Coalesce(list) | E::FunctionCall(_, list) => list.iter_mut().collect(),
    }
}

/// A piece of algebra.
pub enum Node<'a> {
    Pattern(&'a mut GraphPattern),
    Expression(&'a mut Expression),
}

/// Algebra that can be walked.
pub trait Walk {
    /// Visits every pattern and expression, each after its parts.
    fn walk(&mut self, visit: &mut dyn FnMut(Node<'_>));

    fn each_pattern(&mut self, mut visit: impl FnMut(&mut GraphPattern)) {
        self.walk(&mut |node| {
            if let Node::Pattern(pattern) = node {
                visit(pattern);
            }
        });
    }

    fn each_expression(&mut self, mut visit: impl FnMut(&mut Expression)) {
        self.walk(&mut |node| {
            if let Node::Expression(expression) = node {
                visit(expression);
            }
        });
    }

    fn each_variable(&mut self, mut visit: impl FnMut(&mut Variable)) {
        self.walk(&mut |node| match node {
            Node::Pattern(pattern) => own_variables(pattern).into_iter().for_each(&mut visit),
            Node::Expression(Expression::Variable(v) | Expression::Bound(v)) => visit(v),
            Node::Expression(_) => {}
        });
    }

    /// Every variable that stands anywhere inside, once.
    fn variables(&mut self) -> Vec<Variable> {
        let mut found = Vec::new();
        self.each_variable(|variable| add(&mut found, variable));
        found
    }
}

impl Walk for GraphPattern {
    fn walk(&mut self, visit: &mut dyn FnMut(Node<'_>)) {
        let (patterns, expressions) = parts(self);
        for pattern in patterns {
            pattern.walk(visit);
        }
        for expression in expressions {
            expression.walk(visit);
        }
        visit(Node::Pattern(self));
    }
}

impl Walk for Expression {
    fn walk(&mut self, visit: &mut dyn FnMut(Node<'_>)) {
        if let Self::Exists(pattern) = self {
            pattern.walk(visit);
        }
        for operand in operands(self) {
            operand.walk(visit);
        }
        visit(Node::Expression(self));
    }
}

/// The subjects and objects of a basic graph pattern or a path.
pub fn ends(pattern: &mut GraphPattern) -> Vec<&mut TermPattern> {
    match pattern {
        GraphPattern::Bgp { patterns } => patterns
            .iter_mut()
            .flat_map(|t| [&mut t.subject, &mut t.object])
            .collect(),
        GraphPattern::Path {
            subject, object, ..
        } => vec![subject, object],
        _ => vec![],
    }
}

/// The variables of a pattern itself, without those of its parts.
fn own_variables(pattern: &mut GraphPattern) -> Vec<&mut Variable> {
    fn of_term(term: &mut TermPattern) -> Option<&mut Variable> {
        if let TermPattern::Variable(variable) = term {
            Some(variable)
        } else {
            None
        }
    }
    fn of_name(name: &mut NamedNodePattern) -> Option<&mut Variable> {
        if let NamedNodePattern::Variable(variable) = name {
            Some(variable)
        } else {
            None
        }
    }
    use GraphPattern as P;
    match pattern {
        P::Bgp { patterns } => patterns
            .iter_mut()
            .flat_map(|t| {
                [
                    of_term(&mut t.subject),
                    of_name(&mut t.predicate),
                    of_term(&mut t.object),
                ]
            })
            .flatten()
            .collect(),
        P::Path {
            subject, object, ..
        } => [subject, object].into_iter().filter_map(of_term).collect(),
        P::Graph { name, .. } | P::Service { name, .. } => of_name(name).into_iter().collect(),
        P::Extend { variable, .. } => vec![variable],
        P::Values { variables, .. } | P::Project { variables, .. } => {
            variables.iter_mut().collect()
        }
        P::Group {
            variables,
            aggregates,
            ..
        } => variables
            .iter_mut()
            .chain(aggregates.iter_mut().map(|(name, _)| name))
            .collect(),
        _ => vec![],
    }
}

/// The variables that the solutions of a pattern may bind.
pub fn in_scope(pattern: &GraphPattern) -> Vec<Variable> {
    let mut found = Vec::new();
    pattern.on_in_scope_variable(|variable| add(&mut found, variable));
    found
}

/// Adds a variable to a list that lacks it.
pub(crate) fn add(variables: &mut Vec<Variable>, variable: &Variable) {
    if !variables.contains(variable) {
        variables.push(variable.clone());
    }
}

/// Makes a variable pass through every projection and grouping.
pub(crate) fn keep_visible(pattern: &mut GraphPattern, variable: &Variable) {
    pattern.each_pattern(|pattern| match pattern {
        GraphPattern::Project { variables, .. } | GraphPattern::Group { variables, .. } => {
            add(variables, variable);
        }
        _ => {}
    });
}
