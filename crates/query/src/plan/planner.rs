//! The cheapest plan for each kind of pattern.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use spargebra::algebra::GraphPattern;

use super::physical::{Operator, Plan};
use super::statistics::{Statistics, as_rows};
use super::tree::{Kind, Node};
use super::{Unplanned, Variables};

/// The cost of starting to read the matches of a pattern, where reading one is 1.
const LOOKUP_COST: f64 = 3.0;
/// How many choices are weighed for one query. A query of 50 patterns needs some thousands.
const MAX_CHOICES: usize = 200_000;
/// Estimates stop here, so that no product of them is infinite.
pub(super) const MAX_ESTIMATE: f64 = 1e100;

/// What is known of the row that a pattern is given.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Input {
    pub(super) certain: Variables,
    pub(super) possible: Variables,
    /// The variables that estimates take as bound.
    pub(super) assumed: Variables,
    /// Whether only the first rows are wanted, so that a hash table may be built in vain.
    pub(super) stops_early: bool,
    /// Inside `EXISTS`, Oxigraph gives a hash join no keys: it compares all pairs of rows.
    pub(super) is_in_exists: bool,
}

pub(super) struct Planner<'a> {
    statistics: Statistics<'a>,
    /// The plans so far, by the address of their node.
    plans: FxHashMap<(*const Node, Input), Rc<Plan>>,
    choices: usize,
}

impl<'a> Planner<'a> {
    pub(super) fn new(statistics: Statistics<'a>) -> Self {
        Self {
            statistics,
            plans: FxHashMap::default(),
            choices: 0,
        }
    }

    pub(super) fn count_choice(&mut self) -> Result<(), Unplanned> {
        self.choices += 1;
        if self.choices > MAX_CHOICES {
            return Err(Unplanned::TooLarge);
        }
        Ok(())
    }

    pub(super) fn plan(&mut self, node: &Node, input: &Input) -> Result<Rc<Plan>, Unplanned> {
        let mentioned = &node.scope.mentioned;
        let input = Input {
            certain: mentioned & &input.certain,
            possible: mentioned & &input.possible,
            assumed: mentioned & &input.assumed,
            ..*input
        };
        let key = (std::ptr::from_ref(node), input);
        if let Some(plan) = self.plans.get(&key) {
            return Ok(Rc::clone(plan));
        }
        self.count_choice()?;
        let input = &key.1;
        let mut plan = match &node.kind {
            Kind::Leaf(pattern) => self.leaf(pattern, &input.assumed),
            Kind::Sequence(sequence) => self.sequence(sequence, input)?,
            Kind::Union(branches) => self.union(branches, input)?,
            Kind::Modifier(modifier, inner) => self.modifier(modifier, inner, input)?,
        };
        plan.rows = plan.rows.min(MAX_ESTIMATE);
        plan.cost = plan.cost.min(MAX_ESTIMATE);
        let plan = Rc::new(plan);
        self.plans.insert(key, Rc::clone(&plan));
        Ok(plan)
    }

    fn leaf(&mut self, pattern: &GraphPattern, bound: &Variables) -> Plan {
        let read = match pattern {
            GraphPattern::Values { bindings, .. } => as_rows(bindings.len() as u64),
            _ => self.statistics.rows(pattern, bound),
        };
        let is_searched = matches!(pattern, GraphPattern::Values { .. }) && !bound.is_empty();
        Plan {
            operator: Operator::Leaf(Box::new(pattern.clone())),
            rows: if is_searched { read.min(1.0) } else { read },
            cost: LOOKUP_COST + read,
        }
    }

    fn union(&mut self, branches: &[Node], input: &Input) -> Result<Plan, Unplanned> {
        let plans = branches.iter().map(|branch| self.plan(branch, input));
        let plans = plans.collect::<Result<Vec<_>, _>>()?;
        Ok(Plan {
            rows: plans.iter().map(|plan| plan.rows).sum(),
            cost: plans.iter().map(|plan| plan.cost).sum(),
            operator: Operator::Union(plans),
        })
    }

    fn modifier(
        &mut self,
        modifier: &GraphPattern,
        inner: &Node,
        input: &Input,
    ) -> Result<Plan, Unplanned> {
        let mut inner_input = input.clone();
        match modifier {
            GraphPattern::Slice { length, .. } => inner_input.stops_early |= length.is_some(),
            GraphPattern::Group { .. } | GraphPattern::OrderBy { .. } => {
                inner_input.stops_early = false;
            }
            _ => {}
        }
        let inner = self.plan(inner, &inner_input)?;
        let rows = match modifier {
            GraphPattern::Slice {
                length: Some(length),
                ..
            } => inner.rows.min(as_rows(*length as u64)),
            GraphPattern::Group { variables, .. }
                if variables.iter().all(|key| input.assumed.contains(key)) =>
            {
                1.0
            }
            _ => inner.rows,
        };
        Ok(Plan {
            rows,
            cost: inner.cost + inner.rows,
            operator: Operator::Modifier(Box::new(modifier.clone()), inner),
        })
    }
}
