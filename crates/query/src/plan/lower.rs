//! Writes a plan as algebra that Oxigraph runs as it stands.
//!
//! Its optimiser has to stay on, because nothing else can give a hash join its keys. But it leaves
//! `LATERAL` alone, moves nothing into or out of a slice, and puts the side of a join that it takes
//! to be smaller into the hash table. The test below holds it to that.

use offprint_shacl::algebra::{all, exists_patterns, filter, lateral, parts, project};
use oxigraph::model::vocab::{rdf, xsd};
use oxigraph::model::{Literal, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern, PropertyPathExpression};

use super::physical::{Calculation, Method, Operation, Operator, Plan};

impl Plan {
    pub(crate) fn to_algebra(&self) -> GraphPattern {
        Lowering::default().plan(self)
    }
}

#[derive(Default)]
struct Lowering {
    keys: usize,
}

impl Lowering {
    fn plan(&mut self, plan: &Plan) -> GraphPattern {
        match &plan.operator {
            Operator::Leaf(pattern) => leaf(pattern),
            Operator::Pipeline(stages) => {
                let mut rows = GraphPattern::default();
                for stage in stages {
                    rows = self.stage(rows, &stage.operation);
                }
                rows
            }
            Operator::Union(branches) => {
                let branches = branches.iter().map(|branch| self.plan(branch));
                let union = branches.reduce(|left, right| GraphPattern::Union {
                    left: Box::new(left),
                    right: Box::new(right),
                });
                union.unwrap_or_default()
            }
            Operator::Modifier(modifier, inner) => {
                let mut pattern = (**modifier).clone();
                for place in parts(&mut pattern).0 {
                    *place = self.plan(inner);
                }
                pattern
            }
        }
    }

    fn stage(&mut self, rows: GraphPattern, operation: &Operation) -> GraphPattern {
        match operation {
            Operation::Join(plan, Method::Lookup) => lateral(rows, self.plan(plan)),
            Operation::Join(
                plan,
                Method::Hash {
                    holds_earlier_rows,
                    keys,
                },
            ) => {
                let mut sides = [rows, self.plan(plan)];
                self.add_keys(&mut sides, keys);
                if !holds_earlier_rows {
                    sides.reverse();
                }
                let [held, streamed] = sides;
                GraphPattern::Join {
                    left: Box::new(seemingly_empty(held)),
                    right: Box::new(sealed(streamed)),
                }
            }
            Operation::Optional(plan, method, conditions) => {
                let conditions = conditions
                    .iter()
                    .map(|condition| self.expression(condition));
                let expression = Some(all(conditions));
                let right = self.plan(plan);
                let Method::Hash { keys, .. } = method else {
                    return lateral(
                        rows,
                        GraphPattern::LeftJoin {
                            left: Box::default(),
                            right: Box::new(right),
                            expression,
                        },
                    );
                };
                let mut sides = [rows, right];
                self.add_keys(&mut sides, keys);
                let [left, right] = sides;
                GraphPattern::LeftJoin {
                    left: Box::new(left),
                    right: Box::new(sealed(right)),
                    expression,
                }
            }
            Operation::Minus(plan) => GraphPattern::Minus {
                left: Box::new(rows),
                right: Box::new(self.plan(plan)),
            },
            Operation::Filter(condition) => {
                let rows = if condition.stays_in_place {
                    sealed(rows)
                } else {
                    rows
                };
                filter(rows, self.expression(condition))
            }
            Operation::Bind(variable, calculation) => GraphPattern::Extend {
                inner: Box::new(rows),
                variable: variable.clone(),
                expression: self.expression(calculation),
            },
        }
    }

    fn expression(&mut self, calculation: &Calculation) -> Expression {
        let mut expression = calculation.expression.clone();
        for (place, test) in exists_patterns(&mut expression)
            .into_iter()
            .zip(&calculation.tests)
        {
            *place = self.plan(test);
        }
        expression
    }

    /// Binds each key to a new variable on both sides, which the join then shares.
    fn add_keys(&mut self, sides: &mut [GraphPattern; 2], keys: &[[Expression; 2]]) {
        for expressions in keys {
            self.keys += 1;
            let variable = Variable::new_unchecked(format!("-key-{}", self.keys));
            for (side, expression) in sides.iter_mut().zip(expressions) {
                *side = GraphPattern::Extend {
                    inner: Box::new(std::mem::take(side)),
                    variable: variable.clone(),
                    expression: hash_key(expression),
                };
            }
        }
    }
}

fn leaf(pattern: &GraphPattern) -> GraphPattern {
    let is_repeated = |inner: &GraphPattern| {
        matches!(
            inner,
            GraphPattern::Path {
                path: PropertyPathExpression::OneOrMore(_),
                ..
            }
        )
    };
    match pattern {
        // With both ends given and the graph open, Oxigraph gives a row for each first step.
        GraphPattern::Graph { inner, .. } if is_repeated(inner) => GraphPattern::Distinct {
            inner: Box::new(pattern.clone()),
        },
        _ => pattern.clone(),
    }
}

/// The same rows, in a slice that cuts nothing off.
fn sealed(pattern: GraphPattern) -> GraphPattern {
    GraphPattern::Slice {
        inner: Box::new(pattern),
        start: 0,
        length: Some(usize::MAX),
    }
}

/// The same rows, after a grouping of nothing. That has one row, but the optimiser expects none.
fn seemingly_empty(pattern: GraphPattern) -> GraphPattern {
    let nothing = GraphPattern::Values {
        variables: Vec::new(),
        bindings: Vec::new(),
    };
    let one_row = GraphPattern::Group {
        inner: Box::new(nothing),
        variables: Vec::new(),
        aggregates: Vec::new(),
    };
    lateral(project(one_row, Vec::new()), pattern)
}

/// A term that is the same for all values that are equal, and is never an error. Numbers and dates
/// can be equal without being the same term, so they all get 0.
fn hash_key(value: &Expression) -> Expression {
    let call = |function| Box::new(Expression::FunctionCall(function, vec![value.clone()]));
    let strings = [xsd::STRING, rdf::LANG_STRING].map(|datatype| datatype.into_owned().into());
    let is_string = Box::new(Expression::In(call(Function::Datatype), strings.into()));
    let is_node = Box::new(Expression::Or(
        call(Function::IsIri),
        call(Function::IsBlank),
    ));
    let zero = Expression::from(Literal::from(0));
    let key = Expression::If(
        Box::new(Expression::Or(is_string, is_node)),
        Box::new(value.clone()),
        Box::new(zero.clone()),
    );
    Expression::Coalesce(vec![key, zero])
}

#[cfg(test)]
mod tests {
    use offprint_shacl::algebra::root;
    use sparopt::Optimizer;
    use sparopt::algebra::{GraphPattern as Optimized, JoinAlgorithm};

    use super::*;

    fn pattern(text: &str) -> GraphPattern {
        let mut query = crate::algebra(&format!("SELECT * {{ {text} }}")).unwrap();
        std::mem::take(parts(root(&mut query)).0[0])
    }

    #[test]
    fn the_optimiser_keeps_a_hash_join_and_its_sides_and_finds_its_key() {
        // Left to itself it would start with the second pattern, and look up the first.
        let join = GraphPattern::Join {
            left: Box::new(seemingly_empty(pattern("?s ?p ?o"))),
            right: Box::new(sealed(pattern("?s dc:title 'Emma'"))),
        };
        let Optimized::Join {
            left, algorithm, ..
        } = Optimizer::optimize_graph_pattern((&join).into())
        else {
            panic!("it is no hash join");
        };
        let keys = vec![Variable::new_unchecked("s")];
        assert_eq!(algorithm, JoinAlgorithm::HashBuildLeftProbeRight { keys });
        assert!(matches!(*left, Optimized::Lateral { .. }));
    }
}
