//! The screen's code for `FILTER`.
//!
//! Data has few predicates, classes and languages. So a condition on a single variable remembers
//! its answers for the latest terms, and is seldom evaluated.

use spargebra::algebra::Expression;

use super::expressions::CompiledExpression;
use super::{Compiler, State, Step, Value, Verdict};
use crate::algebra::{Walk, conjuncts, exists_patterns};
use crate::data::Id;

/// How many answers a condition remembers.
const REMEMBERED: usize = 128;

/// The answers of one condition, each at the place that the number of its term gives.
pub(super) type Answers = [(Id, Verdict); REMEMBERED];

/// No term has this number.
pub(super) const NO_ANSWERS: Answers = [(Id::MAX, Verdict::Maybe); REMEMBERED];

/// Conditions that must all hold, and the step after them.
pub(super) struct Filter {
    conditions: Vec<Condition>,
    next: Step,
}

struct Condition {
    expression: CompiledExpression,
    /// If it depends on nothing but one variable, the slot of that and the index of its answers.
    memory: Option<(usize, usize)>,
}

impl Compiler<'_> {
    pub(super) fn filter(&mut self, expression: &Expression, next: Step) -> Filter {
        let conditions = conjuncts(expression.clone()).into_iter();
        let conditions = conditions.map(|part| self.condition(part)).collect();
        Filter { conditions, next }
    }

    fn condition(&mut self, mut expression: Expression) -> Condition {
        let reads_data = !exists_patterns(&mut expression).is_empty();
        let variables = if reads_data {
            Vec::new()
        } else {
            Vec::from_iter(expression.variables())
        };
        let only = variables
            .first()
            .filter(|first| variables.iter().all(|other| other == *first));
        let memory = only.map(|variable| {
            self.memories += 1;
            (self.slot(variable), self.memories - 1)
        });
        Condition {
            expression: self.expression(&expression),
            memory,
        }
    }
}

impl Filter {
    /// One that lets everything pass.
    pub(super) fn open(next: Step) -> Self {
        Self {
            conditions: Vec::new(),
            next,
        }
    }

    #[inline]
    pub(super) fn run(&self, state: &mut State<'_>) -> Verdict {
        let mut best = Verdict::Yes;
        for condition in &self.conditions {
            match condition.holds(state) {
                Verdict::No => return Verdict::No,
                verdict => best = best.min(verdict),
            }
        }
        (self.next)(state).min(best)
    }
}

impl Condition {
    #[inline]
    fn holds(&self, state: &mut State<'_>) -> Verdict {
        let Some((slot, memory)) = self.memory else {
            return self.evaluate(state);
        };
        let Value::Term(id) = state.slots[slot] else {
            return self.evaluate(state);
        };
        let place = id as usize % REMEMBERED;
        if state.answers[memory][place].0 != id {
            state.answers[memory][place] = (id, self.evaluate(state));
        }
        state.answers[memory][place].1
    }

    fn evaluate(&self, state: &mut State<'_>) -> Verdict {
        match (self.expression)(state) {
            Value::Boolean(true) => Verdict::Yes,
            Value::Boolean(false) | Value::Error => Verdict::No,
            _ => Verdict::Maybe,
        }
    }
}
