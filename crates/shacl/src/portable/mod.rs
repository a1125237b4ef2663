//! The queries as SPARQL 1.1 text, for any store to run.

mod bind;
mod print;
mod quirks;

use oxrdf::{NamedNode, NamedOrBlankNode, Term};
use spareval::QuerySolution;
use spargebra::algebra::GraphPattern;

use crate::algebra::{Walk, distinct, this};
use crate::shapes::{Constraint, Shape, ShapeId, Shapes};
use crate::translate::{Evaluator, Translator, is_integer};
use crate::vocab::engine;
use crate::{ValidationResult, plan};
use print::Text;

/// Which graphs of a store a query validates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// The default graph.
    DefaultGraph,
    /// Each named graph on its own. Solutions give its name as `?g`.
    NamedGraphs,
}

/// A `SELECT` query with a solution for each violation of one constraint.
#[derive(Debug)]
pub struct Query<'a> {
    shapes: &'a Shapes,
    shape: &'a Shape,
    constraint: &'a Constraint,
    text: Text,
    limitation: Option<&'static str>,
}

impl Shapes {
    /// The queries of all shapes that have a target, and of their property shapes.
    pub fn queries(&self, scope: Scope) -> Vec<Query<'_>> {
        let mut queries = Vec::new();
        // Shapes, each with the pattern that binds its focus nodes and the shapes that lead to it.
        let mut pending: Vec<(ShapeId, GraphPattern, Vec<ShapeId>)> = Vec::new();
        for &id in self.groups.iter().flat_map(|group| &group.shapes).rev() {
            pending.push((
                id,
                bind::targets(self, &self.all[id].targets, scope),
                Vec::new(),
            ));
        }
        while let Some((id, foci, mut above)) = pending.pop() {
            let shape = &self.all[id];
            above.push(id);
            for constraint in &shape.constraints {
                let mut translator = Translator::new(self, Evaluator::Any);
                for violation in translator.violations(shape, constraint, &this(), true) {
                    let mut query =
                        self.query(shape, constraint, violation.into_pattern(), &foci, scope);
                    if above.iter().any(|id| self.may_loop(*id)) {
                        query.limitation = Some("its shape is a property shape of itself");
                    }
                    queries.push(query);
                }
            }
            let values = match &shape.path {
                Some(path) => bind::values(foci, path, above.len()),
                None => foci,
            };
            for &property in shape.properties.iter().rev() {
                if !above.contains(&property) {
                    pending.push((property, values.clone(), above.clone()));
                }
            }
        }
        queries
    }

    fn query<'a>(
        &'a self,
        shape: &'a Shape,
        constraint: &'a Constraint,
        mut pattern: GraphPattern,
        foci: &GraphPattern,
        scope: Scope,
    ) -> Query<'a> {
        let limitation = limitation(&mut pattern);
        if !constraint.is_select() {
            let outputs = [vec![this()], plan::outputs(constraint, &pattern)].concat();
            pattern = distinct(pattern, outputs);
        }
        let mut bound = bind::pre_bind(pattern, foci, scope);
        let limitation = self.extension(&mut bound).or(limitation);
        quirks::avoid(&mut bound);
        let text = print::query(&bound, &self.names);
        let limitation = limitation.or_else(|| {
            if text.select.contains(engine::FAILS.as_str()) {
                Some("it refers to a shape that is recursive, or too large to write out")
            } else {
                text.select
                    .contains(engine::NS)
                    .then_some("it refers to the shapes graph")
            }
        });
        Query {
            shapes: self,
            shape,
            constraint,
            text,
            limitation,
        }
    }

    /// What a query, with its targets, needs that stores do not commonly have.
    fn extension(&self, query: &mut GraphPattern) -> Option<&'static str> {
        let mut found = None;
        query.each_pattern(|pattern| {
            if let GraphPattern::Lateral { .. } = pattern {
                found = Some("it has a function or a node expression, which needs LATERAL");
            }
        });
        query.each_expression(|expression| {
            if let Some((pattern, flags)) = plan::constant_regex(expression)
                && (self.patterns.get(pattern, flags)).is_ok_and(|regex| regex.backtracks())
            {
                found = Some("its pattern has a back-reference or look-around");
            }
        });
        found
    }
}

fn limitation(pattern: &mut GraphPattern) -> Option<&'static str> {
    use spargebra::algebra::Expression;
    let mut found = None;
    pattern.each_pattern(|pattern| match pattern {
        GraphPattern::Slice { .. } => found = Some("its LIMIT or OFFSET holds for each focus node"),
        GraphPattern::Group { variables, .. } if variables.is_empty() => {
            found = Some("it aggregates without GROUP BY $this");
        }
        _ => {}
    });
    pattern.each_expression(|expression| {
        if let Expression::NamedNode(iri) = expression
            && is_integer(iri.as_ref())
            && *iri != oxrdf::vocab::xsd::INTEGER
        {
            found = Some("stores turn the datatypes derived from xsd:integer into xsd:integer");
        }
    });
    found
}

impl Query<'_> {
    /// The shape that has the constraint.
    pub fn shape(&self) -> &NamedOrBlankNode {
        &self.shape.node
    }

    /// The value of `sh:sparql`, for a SPARQL-based constraint.
    pub fn constraint(&self) -> Option<&NamedOrBlankNode> {
        self.constraint.source()
    }

    /// The constraint component.
    pub fn component(&self) -> NamedNode {
        self.constraint.component()
    }

    /// The query, with the prefixes that it uses.
    pub fn text(&self) -> String {
        format!("{}{}", self.text.prologue, self.text.select)
    }

    /// A query for the number of its solutions.
    pub fn count_text(&self) -> String {
        let Text {
            prologue, select, ..
        } = &self.text;
        format!("{prologue}SELECT (COUNT(*) AS ?count) WHERE {{ {{\n{select}\n}} }}")
    }

    /// Why the query is not portable, if a store may not find with it what
    /// [`Shapes::validate`] finds.
    pub fn limitation(&self) -> Option<&str> {
        self.limitation
    }

    /// Has a store run the query, and gives each result with the name of its graph.
    ///
    /// With a `page` size, `select` is asked for that many solutions at a time until it has no
    /// more, so nothing is lost to a server that caps its answers. The results have no details
    /// and no triples.
    ///
    /// # Errors
    ///
    /// The first error of `select`.
    pub fn run<E>(
        &self,
        page: Option<usize>,
        mut select: impl FnMut(&str) -> Result<Vec<QuerySolution>, E>,
    ) -> Result<Vec<(Option<Term>, ValidationResult)>, E> {
        let mut rows = Vec::new();
        match page {
            None => rows = select(&self.text())?,
            Some(size) => loop {
                let more = select(&self.text.page(rows.len(), size.max(1)))?;
                if more.is_empty() {
                    break;
                }
                rows.extend(more);
            },
        }
        rows.sort_by_cached_key(|row| {
            row.values()
                .iter()
                .map(|term| term.as_ref().map(Term::to_string))
                .collect::<Vec<_>>()
        });
        let result = |row: &QuerySolution| {
            let focus = row.get("this")?.clone();
            let result = self.shapes.result(self.shape, self.constraint, focus, row);
            Some((row.get(bind::GRAPH).cloned(), result))
        };
        Ok(rows.iter().filter_map(result).collect())
    }
}
