//! The method for one step: a lookup for each row, or a hash table.

use std::rc::Rc;

use offprint_shacl::algebra::{exists, project};
use oxigraph::model::Variable;
use spargebra::algebra::{Expression, GraphPattern};

use super::conditions::Equality;
use super::physical::{Calculation, Method, Operation, Operator, Plan, Stage};
use super::planner::{Input, Planner};
use super::sequence::{Action, Step};
use super::tree::{Formula, Node};
use super::{Unplanned, Variables};

/// The cost of putting a row into a hash table, where reading a quad is 1.
const INSERT_COST: f64 = 3.0;
/// How much dearer a hash table counts when only the first rows are wanted.
const EARLY_STOP_FACTOR: f64 = 10.0;

/// The rows of the steps so far.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    pub(super) input: &'a Input,
    equalities: &'a [Equality],
    /// What these steps bind themselves.
    pub(super) certain: Variables,
    possible: Variables,
    /// At least 1, since a wrong 0 would make every later step look free.
    pub(super) count: f64,
    is_start: bool,
}

impl<'a> Rows<'a> {
    pub(super) fn new(input: &'a Input, equalities: &'a [Equality]) -> Self {
        Self {
            input,
            equalities,
            certain: Variables::new(),
            possible: Variables::new(),
            count: 1.0,
            is_start: true,
        }
    }

    pub(super) fn advance(&mut self, step: &Step, count: f64) {
        self.certain.extend(step.binds_certainly.iter().cloned());
        self.possible.extend(step.binds.iter().cloned());
        self.count = count.max(1.0);
        self.is_start = false;
    }

    /// What a pattern gets from one of these rows.
    fn as_input(&self, node: &Node) -> Input {
        let mentioned = &node.scope.mentioned;
        let with = |own: &Variables, given: &Variables| &(mentioned & own) | &(mentioned & given);
        let possible = with(&self.possible, &self.input.possible);
        let mut assumed = with(&self.certain, &self.input.assumed);
        // If nothing else links the two, a row without the variable matches all, in any plan.
        if assumed.is_disjoint(&node.scope.possible) {
            assumed.clone_from(&possible);
        }
        Input {
            certain: with(&self.certain, &self.input.certain),
            possible,
            assumed,
            ..*self.input
        }
    }

    fn adds(&self, variable: &Variable) -> bool {
        self.possible.contains(variable) && !self.input.certain.contains(variable)
    }

    fn allow_lookup(&self, node: &Node) -> bool {
        self.is_start || node.allows_lookup(|variable| self.adds(variable))
    }

    /// Whether a hash join with a pattern would have a variable as its key.
    fn share_key(&self, node: &Node) -> bool {
        let mut shared = node.scope.certain.intersection(&self.certain);
        !self.input.is_in_exists && shared.any(|variable| self.adds(variable))
    }

    /// The equalities that have one side over these rows, and the other over a pattern.
    fn computed_keys(&self, node: &Node, equalities: &[Equality]) -> Vec<[Expression; 2]> {
        let mut keys = Vec::new();
        for Equality([first, second]) in equalities {
            for [(ours, our_variables), (theirs, their_variables)] in
                [[first, second], [second, first]]
            {
                let is_link =
                    !our_variables.is_empty() && !their_variables.is_subset(&self.certain);
                if is_link
                    && !self.input.is_in_exists
                    && our_variables.is_subset(&self.certain)
                    && their_variables.is_subset(&node.scope.certain)
                {
                    keys.push([ours.clone(), theirs.clone()]);
                }
            }
        }
        keys
    }

    /// The cost of a hash join with a plan, if the table has `held` rows.
    fn hash_cost(&self, plan: &Plan, held: f64, has_key: bool) -> f64 {
        let comparisons = if has_key {
            self.count + plan.rows - held
        } else {
            self.count * plan.rows
        };
        let cost = plan.cost + held * INSERT_COST + comparisons;
        if self.input.stops_early {
            cost * EARLY_STOP_FACTOR
        } else {
            cost
        }
    }
}

/// A way to join a pattern to the rows so far.
struct Join {
    plan: Rc<Plan>,
    method: Method,
    rows: f64,
    cost: f64,
}

impl Planner<'_> {
    pub(super) fn stage(&mut self, action: &Action, rows: &Rows<'_>) -> Result<Stage, Unplanned> {
        match action {
            Action::Join(node) => Ok(self.join(node, rows, rows.equalities, true)?.into_stage()),
            Action::Lateral(node) => Ok(self.lookup(node, rows)?.into_stage()),
            Action::Optional(node, conditions) => self.optional(node, conditions, rows),
            Action::Minus(node) => self.minus(node, rows),
            Action::Filter(condition) => self.filter(condition, rows),
            Action::Bind(variable, formula) => {
                let calculation = self.calculation(formula, rows)?;
                Ok(Stage {
                    rows: rows.count,
                    cost: rows.count * calculation.cost(),
                    operation: Operation::Bind(variable.clone(), calculation),
                })
            }
        }
    }

    fn lookup(&mut self, node: &Node, rows: &Rows<'_>) -> Result<Join, Unplanned> {
        let plan = self.plan(node, &rows.as_input(node))?;
        Ok(Join {
            rows: rows.count * plan.rows,
            cost: rows.count * plan.cost,
            method: Method::Lookup,
            plan,
        })
    }

    /// The cheaper join. An optional one cannot swap its sides.
    fn join(
        &mut self,
        node: &Node,
        rows: &Rows<'_>,
        equalities: &[Equality],
        can_swap: bool,
    ) -> Result<Join, Unplanned> {
        let lookup = rows
            .allow_lookup(node)
            .then(|| self.lookup(node, rows))
            .transpose()?;
        let plan = self.plan(node, rows.input)?;
        let keys = rows.computed_keys(node, equalities);
        let has_key = rows.share_key(node) || !keys.is_empty();
        let product = rows.count * plan.rows;
        let without_counts = if has_key {
            product.min(rows.count.max(plan.rows))
        } else {
            product
        };
        let matches = match &lookup {
            Some(lookup) if keys.is_empty() => lookup.rows,
            Some(lookup) => lookup.rows.min(without_counts),
            None => without_counts,
        };
        let holds_earlier_rows = can_swap && rows.count < plan.rows;
        let held = if holds_earlier_rows {
            rows.count
        } else {
            plan.rows
        };
        let cost = rows.hash_cost(&plan, held, has_key) + matches;
        Ok(match lookup {
            Some(lookup) if rows.is_start || lookup.cost <= cost => lookup,
            _ => Join {
                plan,
                method: Method::Hash {
                    holds_earlier_rows,
                    keys,
                },
                rows: matches,
                cost,
            },
        })
    }

    fn optional(
        &mut self,
        node: &Node,
        conditions: &[Formula],
        rows: &Rows<'_>,
    ) -> Result<Stage, Unplanned> {
        let equalities: Vec<_> = conditions.iter().filter_map(Equality::of).collect();
        let join = self.join(node, rows, &equalities, false)?;
        let mut cost = join.cost;
        let mut calculations = Vec::new();
        for condition in conditions {
            let mut joined = rows.clone();
            joined.certain.extend(node.scope.certain.iter().cloned());
            joined.possible.extend(node.scope.possible.iter().cloned());
            let calculation = self.calculation(condition, &joined)?;
            cost += join.rows * calculation.cost();
            calculations.push(calculation);
        }
        Ok(Stage {
            rows: join.rows.max(rows.count),
            cost,
            operation: Operation::Optional(join.plan, join.method, calculations),
        })
    }

    /// `MINUS`, or `NOT EXISTS` where that is the same and cheaper.
    fn minus(&mut self, node: &Node, rows: &Rows<'_>) -> Result<Stage, Unplanned> {
        let by_hash = self.hash_anti_join(node, rows)?;
        if node.scope.certain.is_disjoint(&rows.certain) || !rows.allow_lookup(node) {
            return Ok(by_hash);
        }
        let not_exists = Calculation {
            expression: Expression::Not(Box::new(exists(GraphPattern::default()))),
            tests: vec![self.test(node, rows)?],
            stays_in_place: true,
        };
        Ok(cheaper(filter_stage(not_exists, rows), by_hash))
    }

    /// A filter. `EXISTS` and `NOT EXISTS` become hash joins where that is the same and cheaper.
    fn filter(&mut self, condition: &Formula, rows: &Rows<'_>) -> Result<Stage, Unplanned> {
        let by_lookup = filter_stage(self.calculation(condition, rows)?, rows);
        let by_hash = match condition.as_test() {
            Some((node, _)) if !rows.share_key(node) || !rows.allow_lookup(node) => None,
            Some((node, true)) => self.hash_semi_join(node, rows)?,
            Some((node, false)) => Some(self.hash_anti_join(node, rows)?),
            None => None,
        };
        Ok(by_hash.into_iter().fold(by_lookup, cheaper))
    }

    fn hash_anti_join(&mut self, node: &Node, rows: &Rows<'_>) -> Result<Stage, Unplanned> {
        let plan = self.plan(node, rows.input)?;
        Ok(Stage {
            rows: rows.count,
            cost: rows.hash_cost(&plan, plan.rows, rows.share_key(node)),
            operation: Operation::Minus(plan),
        })
    }

    /// A join with the distinct values of the shared variables, if no row can match two of those.
    fn hash_semi_join(&mut self, node: &Node, rows: &Rows<'_>) -> Result<Option<Stage>, Unplanned> {
        let shared = rows.as_input(node);
        if !shared
            .possible
            .is_subset(&(&shared.certain & &node.scope.certain))
        {
            return Ok(None);
        }
        let mut plan = self.plan(node, rows.input)?;
        let projection = project(
            GraphPattern::default(),
            shared.possible.into_iter().collect(),
        );
        for modifier in [
            projection,
            GraphPattern::Distinct {
                inner: Box::default(),
            },
        ] {
            plan = Rc::new(Plan {
                rows: plan.rows,
                cost: plan.cost + plan.rows,
                operator: Operator::Modifier(Box::new(modifier), plan),
            });
        }
        let method = Method::Hash {
            holds_earlier_rows: false,
            keys: Vec::new(),
        };
        Ok(Some(Stage {
            rows: rows.count,
            cost: rows.hash_cost(&plan, plan.rows, true),
            operation: Operation::Join(plan, method),
        }))
    }

    fn calculation(
        &mut self,
        formula: &Formula,
        rows: &Rows<'_>,
    ) -> Result<Calculation, Unplanned> {
        let tests = formula.tests.iter().map(|node| self.test(node, rows));
        Ok(Calculation {
            expression: formula.expression.clone(),
            tests: tests.collect::<Result<_, _>>()?,
            stays_in_place: formula.is_fixed || !formula.tests.is_empty(),
        })
    }

    /// The plan for the pattern of an `EXISTS`.
    fn test(&mut self, node: &Node, rows: &Rows<'_>) -> Result<Rc<Plan>, Unplanned> {
        self.plan(
            node,
            &Input {
                stops_early: true,
                is_in_exists: true,
                ..rows.as_input(node)
            },
        )
    }
}

impl Join {
    fn into_stage(self) -> Stage {
        Stage {
            operation: Operation::Join(self.plan, self.method),
            rows: self.rows,
            cost: self.cost,
        }
    }
}

fn filter_stage(condition: Calculation, rows: &Rows<'_>) -> Stage {
    Stage {
        rows: rows.count,
        cost: rows.count * condition.cost(),
        operation: Operation::Filter(condition),
    }
}

fn cheaper(first: Stage, second: Stage) -> Stage {
    if first.cost <= second.cost {
        first
    } else {
        second
    }
}
