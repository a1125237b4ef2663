//! Spares the evaluator the focus nodes for which a query plainly has no solution.
//!
//! Most nodes meet most constraints, and the evaluator allocates at every step to find that out.
//! The screen takes the same steps over the same algebra, on numbered terms and without allocating.
//! It knows only the common operators, and answers "maybe" to the rest. So it never reports a
//! violation: every solution comes from the evaluator. `Shapes::without_screen` turns it off.

mod expressions;
mod filter;
mod paths;
mod patterns;
mod value;

use std::sync::Arc;

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Term, TermRef, Variable};
use rustc_hash::FxHashMap;
use spargebra::algebra::GraphPattern;

use self::value::Value;
use crate::algebra::this;
use crate::data::{Context, Focus, Id};
use crate::pattern::Patterns;

/// How many triples are looked at for one focus node. The screen goes on past a test that it cannot
/// decide, where the evaluator might stop, so its work needs a bound.
const BUDGET: usize = 4096;
/// The indexes of the constants that every screen has, and the slot of `$this`.
const XSD_STRING: usize = 0;
const LANG_STRING: usize = 1;
const THIS: usize = 0;

/// Whether a pattern has a solution.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    No,
    Maybe,
    Yes,
}

/// The rest of a pattern, given what is bound so far.
type Step = Arc<dyn Fn(&mut State<'_>) -> Verdict + Send + Sync>;

pub(super) struct Screen {
    first: Step,
    constants: Vec<Term>,
    sets: Vec<Vec<Term>>,
    slots: usize,
    memories: usize,
}

impl Screen {
    /// The screen of a pattern whose joins are in the order of evaluation.
    pub(super) fn new(pattern: &GraphPattern, patterns: &Patterns) -> Self {
        let mut compiler = Compiler {
            patterns,
            constants: [xsd::STRING, rdf::LANG_STRING].map(Term::from).into(),
            sets: Vec::new(),
            scope: FxHashMap::from_iter([(this(), THIS)]),
            slots: 1,
            memories: 0,
        };
        let first = compiler.pattern(pattern, always(Verdict::Yes));
        let Compiler {
            constants,
            sets,
            slots,
            memories,
            ..
        } = compiler;
        Self {
            first,
            constants,
            sets,
            slots,
            memories,
        }
    }

    /// The indexes of the focus nodes for which the pattern may have a solution.
    pub(super) fn select(
        &self,
        context: &Context<'_>,
        foci: &[Focus],
        indexes: impl Iterator<Item = usize>,
    ) -> Vec<usize> {
        let ids = |terms: &Vec<Term>| {
            terms
                .iter()
                .map(|term| context.id(term))
                .collect::<Vec<_>>()
        };
        let mut state = State {
            context,
            constants: &self.constants,
            ids: ids(&self.constants),
            sets: self.sets.iter().map(ids).collect(),
            slots: vec![Value::Error; self.slots],
            answers: vec![filter::NO_ANSWERS; self.memories],
            graph: 0,
            budget: 0,
        };
        for set in &mut state.sets {
            set.sort_unstable();
        }
        let selected = indexes.filter(|index| {
            let Focus { graph, node } = foci[*index];
            state.graph = graph;
            state.slots[THIS] = Value::Term(node);
            state.budget = BUDGET;
            (self.first)(&mut state) != Verdict::No
        });
        selected.collect()
    }
}

fn always(verdict: Verdict) -> Step {
    Arc::new(move |_| verdict)
}

struct Compiler<'a> {
    patterns: &'a Patterns,
    constants: Vec<Term>,
    sets: Vec<Vec<Term>>,
    /// The slot of each variable in scope.
    scope: FxHashMap<Variable, usize>,
    slots: usize,
    /// How many conditions remember their answers.
    memories: usize,
}

impl Compiler<'_> {
    fn slot(&mut self, variable: &Variable) -> usize {
        *self.scope.entry(variable.clone()).or_insert_with(|| {
            self.slots += 1;
            self.slots - 1
        })
    }

    fn constant(&mut self, term: impl Into<Term>) -> usize {
        self.constants.push(term.into());
        self.constants.len() - 1
    }
}

/// The state of a screen at work.
struct State<'a> {
    context: &'a Context<'a>,
    constants: &'a [Term],
    /// The number of each constant.
    ids: Vec<Id>,
    /// The numbers of the members of each set, in order.
    sets: Vec<Vec<Id>>,
    /// The value of each variable. An unbound one is an error.
    slots: Vec<Value<'a>>,
    answers: Vec<filter::Answers>,
    graph: u32,
    budget: usize,
}

impl<'a> State<'a> {
    /// A term of the data or of the query. A target node may be in neither.
    fn term(&self, id: Id) -> Option<TermRef<'a>> {
        let constant = || self.ids.iter().position(|known| *known == id);
        self.context
            .data
            .term(id)
            .or_else(|| Some(self.constants[constant()?].as_ref()))
    }

    /// Goes on with a variable set.
    fn with(
        &mut self,
        slot: usize,
        value: Value<'a>,
        next: impl FnOnce(&mut Self) -> Verdict,
    ) -> Verdict {
        let before = std::mem::replace(&mut self.slots[slot], value);
        let verdict = next(self);
        self.slots[slot] = before;
        verdict
    }

    /// Goes on with each triple that matches, up to the first that may lead to a solution.
    fn any_triple(
        &mut self,
        [subject, predicate, object]: [Option<Id>; 3],
        mut next: impl FnMut(&mut Self, [Id; 3]) -> Verdict,
    ) -> Verdict {
        let data = self.context.data;
        for number in data.matches(self.graph, subject, predicate, object) {
            let Some(budget) = self.budget.checked_sub(1) else {
                return Verdict::Maybe;
            };
            self.budget = budget;
            let quad = data.quad(number);
            match next(self, [quad.subject, quad.predicate, quad.object]) {
                Verdict::No => {}
                verdict => return verdict,
            }
        }
        Verdict::No
    }
}
