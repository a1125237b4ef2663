//! Decides whether nodes conform to tabled shapes, among them the recursive ones.
//!
//! A query that asks about such a shape is first evaluated as if the node conformed. The goals
//! that it raised, each a shape and a node, are then answered, and it is evaluated again for the nodes that raised them.
//! Where answers depend on each other in a circle, the nodes conform unless one fails even so.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Result;
use super::session::Session;
use crate::data::{Focus, Goal};
use crate::plan::{Outcome, Plan};
use crate::shapes::ShapeId;

impl Session<'_> {
    /// Runs a plan until no goal is open, except about the shapes of one stratum.
    pub(crate) fn run_to_completion(
        &self,
        plan: &Plan,
        foci: &[Focus],
        mut indexes: Vec<usize>,
        stratum: Option<usize>,
    ) -> Result<Outcome> {
        let mut settled = Outcome::default();
        while !indexes.is_empty() {
            let Outcome { rows, mut open } = plan.run(&self.context, foci, indexes.into_iter())?;
            open.retain(|(_, (shape, _))| *shape < self.shapes.all.len());
            let mut lower = BTreeMap::<usize, BTreeSet<Goal>>::new();
            let mut again = BTreeSet::new();
            for &(index, goal) in &open {
                let level = self.shapes.nesting[goal.0].stratum;
                if Some(level) != stratum {
                    lower.entry(level).or_default().insert(goal);
                    again.insert(index);
                }
            }
            settled
                .rows
                .extend(rows.into_iter().filter(|(index, _)| !again.contains(index)));
            settled
                .open
                .extend(open.into_iter().filter(|(index, _)| !again.contains(index)));
            for (level, goals) in lower {
                self.answer(goals, level)?;
            }
            indexes = again.into_iter().collect();
        }
        Ok(settled)
    }

    /// Those of some nodes that conform to a tabled shape.
    pub(crate) fn conforming(&self, shape: ShapeId, mut nodes: Vec<Focus>) -> Result<Vec<Focus>> {
        let mut open: BTreeSet<Goal> = nodes.iter().map(|node| (shape, *node)).collect();
        open.retain(|goal| !self.context.conforms.borrow().contains_key(goal));
        self.answer(open, self.shapes.nesting[shape].stratum)?;
        let conforms = self.context.conforms.borrow();
        nodes.retain(|node| conforms[&(shape, *node)]);
        Ok(nodes)
    }

    /// Answers goals about the shapes of one stratum, and all those that they lead to.
    fn answer(&self, mut queue: BTreeSet<Goal>, stratum: usize) -> Result<()> {
        // Every goal met so far, with those that wait for its answer.
        let mut waiting: FxHashMap<Goal, Vec<Goal>> =
            queue.iter().map(|goal| (*goal, Vec::new())).collect();
        // The waiting goals that fail even if all that they wait for conforms.
        let mut failing = BTreeSet::new();
        while !queue.is_empty() || !failing.is_empty() {
            let mut answers = Vec::new();
            if queue.is_empty() {
                answers.extend(std::mem::take(&mut failing).into_iter().map(|q| (q, false)));
            }
            let round: Vec<_> = std::mem::take(&mut queue).into_iter().collect();
            for goals in round.chunk_by(|a, b| a.0 == b.0) {
                let Outcome { rows, open } = self.attempt(goals, stratum)?;
                let failed: FxHashSet<_> = rows.iter().map(|(index, _)| *index).collect();
                let undecided: FxHashSet<_> = open.iter().map(|(index, _)| *index).collect();
                for (index, other) in open {
                    if !waiting.contains_key(&other) {
                        queue.insert(other);
                    }
                    waiting.entry(other).or_default().push(goals[index]);
                }
                for (index, &goal) in goals.iter().enumerate() {
                    failing.remove(&goal);
                    if !undecided.contains(&index) {
                        answers.push((goal, !failed.contains(&index)));
                    } else if failed.contains(&index) {
                        failing.insert(goal);
                    }
                }
            }
            let mut known = self.context.conforms.borrow_mut();
            known.extend(answers.iter().copied());
            for (goal, _) in answers {
                let dependents = waiting
                    .get_mut(&goal)
                    .map(std::mem::take)
                    .unwrap_or_default();
                queue.extend(
                    dependents
                        .into_iter()
                        .filter(|other| !known.contains_key(other)),
                );
            }
        }
        let mut known = self.context.conforms.borrow_mut();
        for goal in waiting.into_keys() {
            known.entry(goal).or_insert(true);
        }
        Ok(())
    }

    /// Evaluates goals about one shape. A row means that the node fails.
    fn attempt(&self, goals: &[Goal], stratum: usize) -> Result<Outcome> {
        let Some(plan) = &self.shapes.plans(goals[0].0).fails else {
            return Ok(Outcome::default());
        };
        let foci: Vec<_> = goals.iter().map(|(_, focus)| *focus).collect();
        self.run_to_completion(plan, &foci, (0..foci.len()).collect(), Some(stratum))
    }
}
