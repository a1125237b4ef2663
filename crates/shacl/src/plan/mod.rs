//! Prepares algebra for the built-in evaluator.
//!
//! Oxigraph's optimiser is not used. It would run again for every batch, does not look inside
//! `EXISTS`, and does not know that the focus node is bound. Everything here is done once.

mod expressions;
mod functions;
mod joins;
mod rule;
mod screen;

use oxrdf::Variable;
use spareval::{QueryEvaluator, QueryResults, QuerySolution};
use spargebra::Query;
use spargebra::algebra::GraphPattern;

pub(crate) use expressions::{constant_regex, is_built_in};
pub(crate) use rule::RulePlan;

use crate::ValidationError;
use crate::algebra::{distinct, in_scope, not, project, this, triple, variable};
use crate::data::{Context, Focus, Goal, View};
use crate::shapes::{Constraint, ShapeId, Shapes};
use crate::translate::{Evaluator, Translator};
use crate::vocab::engine;

/// A query that is evaluated for each of some focus nodes.
pub(crate) struct Plan {
    query: Query,
    evaluator: QueryEvaluator,
    screen: Option<screen::Screen>,
}

/// What a plan found. Focus nodes are given by their index.
#[derive(Default)]
pub(crate) struct Outcome {
    /// The solutions. Those of one focus node are adjacent.
    pub(crate) rows: Vec<(usize, QuerySolution)>,
    /// The goals that had no answer yet, for which conformance was assumed.
    pub(crate) open: Vec<(usize, Goal)>,
}

impl Plan {
    /// A plan for the `outputs` of a pattern, in which `$this` is the focus node.
    pub(crate) fn new(pattern: GraphPattern, outputs: Vec<Variable>, shapes: &Shapes) -> Self {
        let patterns = &shapes.patterns;
        let mut pattern = joins::correlate(pattern, &[this()]);
        let screen = shapes
            .uses_screen
            .then(|| screen::Screen::new(&pattern, patterns));
        let evaluator = expressions::lower(&mut pattern, patterns);
        let foci = triple(
            engine::FOCUS.into_owned(),
            engine::FOCUS.into_owned(),
            this(),
        );
        let pattern = project(joins::for_each(foci, pattern), outputs);
        Self {
            query: Query::Select {
                dataset: None,
                pattern,
                base_iri: None,
            },
            evaluator,
            screen,
        }
    }

    /// Evaluates the query for the focus nodes at some indexes.
    pub(crate) fn run(
        &self,
        context: &Context<'_>,
        foci: &[Focus],
        indexes: impl Iterator<Item = usize>,
    ) -> Result<Outcome, ValidationError> {
        let mut rows = Vec::new();
        let open = self.stream(context, foci, indexes, |index, row| rows.push((index, row)))?;
        Ok(Outcome { rows, open })
    }

    /// Like [`run`](Self::run), but hands over each solution, and returns the open goals.
    pub(crate) fn stream(
        &self,
        context: &Context<'_>,
        foci: &[Focus],
        indexes: impl Iterator<Item = usize>,
        mut on_solution: impl FnMut(usize, QuerySolution),
    ) -> Result<Vec<(usize, Goal)>, ValidationError> {
        self.try_stream(context, foci, indexes, |index, solution| {
            on_solution(index, solution);
            Ok(())
        })
    }

    /// Like [`stream`](Self::stream), but ends at the first error of `on_solution`.
    pub(crate) fn try_stream(
        &self,
        context: &Context<'_>,
        foci: &[Focus],
        indexes: impl Iterator<Item = usize>,
        mut on_solution: impl FnMut(usize, QuerySolution) -> Result<(), ValidationError>,
    ) -> Result<Vec<(usize, Goal)>, ValidationError> {
        let failed = |error| ValidationError::Evaluation(Box::new(error));
        let selected = match &self.screen {
            Some(screen) => screen.select(context, foci, indexes),
            None => indexes.collect(),
        };
        let proceed = || {
            if context.control.is_cancelled() {
                return Err(ValidationError::Cancelled);
            }
            Ok(())
        };
        proceed()?;
        if selected.is_empty() {
            return Ok(Vec::new());
        }
        let view = View::new(context, foci, &selected);
        let results = self
            .evaluator
            .prepare(&self.query)
            .execute(&view)
            .map_err(failed)?;
        let QueryResults::Solutions(mut solutions) = results else {
            unreachable!("it is a SELECT")
        };
        let outcome =
            solutions.try_for_each(|row| on_solution(view.current(), row.map_err(failed)?));
        crate::pattern::take_failure().map_or(outcome, Err)?;
        proceed()?;
        Ok(view.open_goals())
    }
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.query.fmt(f)
    }
}

/// The queries of one shape.
#[derive(Debug)]
pub(crate) struct ShapePlans {
    /// Queries for violations, each with the index of its constraint.
    pub(crate) violations: Vec<(usize, Plan)>,
    /// For a shape with a path, the query for each distinct `?value`.
    pub(crate) values: Option<Plan>,
    /// For a tabled shape, the query that has a solution if the focus node does not conform.
    pub(crate) fails: Option<Plan>,
}

impl Shapes {
    pub(crate) fn plans(&self, id: ShapeId) -> &ShapePlans {
        self.plans[id].get_or_init(|| {
            let shape = &self.all[id];
            let translator = || Translator::new(self, Evaluator::BuiltIn);
            let plan = |pattern, outputs| Plan::new(pattern, outputs, self);
            let mut violations = Vec::new();
            for (index, constraint) in shape.constraints.iter().enumerate() {
                for violation in translator().violations(shape, constraint, &this(), true) {
                    let pattern = violation.into_pattern();
                    let outputs = outputs(constraint, &pattern);
                    violations.push((index, plan(pattern, outputs)));
                }
            }
            let explains = |c: &Constraint| {
                matches!(
                    c,
                    Constraint::QualifiedMinCount(..) | Constraint::SomeValue(_)
                )
            };
            let needs_values =
                !shape.properties.is_empty() || shape.constraints.iter().any(explains);
            let values = shape.path.as_ref().filter(|_| needs_values).map(|path| {
                let (pattern, value) = translator().values(Some(path), &this());
                plan(distinct(pattern, vec![this(), value.clone()]), vec![value])
            });
            let fails = self.nesting[id].tabled.then(|| {
                let fails = not(translator().conformance(id, &this()));
                plan(
                    crate::algebra::filter(GraphPattern::default(), fails),
                    Vec::new(),
                )
            });
            ShapePlans {
                violations,
                values,
                fails,
            }
        })
    }
}

/// The variables of a pattern of violations that a result is made from, apart from `$this`.
pub(crate) fn outputs(constraint: &Constraint, pattern: &GraphPattern) -> Vec<Variable> {
    let mut outputs = in_scope(pattern);
    match constraint {
        _ if constraint.is_select() => outputs.retain(|v| *v != this()),
        // A closed property shape has a result for each triple of each value node.
        Constraint::Closed(_) => outputs.retain(|v| *v != this()),
        _ => outputs.retain(|v| ["value", "other", "language"].map(variable).contains(v)),
    }
    outputs
}
