//! Decides whether nodes conform to tabled shapes, among them the recursive ones.
//!
//! A query that asks about such a shape is first evaluated as if the node conformed. The questions
//! that it raised are then answered, and it is evaluated again for the nodes that raised them.
//! Where answers depend on each other in a circle, the nodes conform unless one fails even so.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Result;
use super::session::Session;
use crate::data::{Focus, Question};
use crate::plan::{Outcome, Plan};

impl Session<'_> {
    /// Runs a plan until no question is open, except about the shapes of one stratum.
    pub(super) fn settle(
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
            let mut lower = BTreeMap::<usize, BTreeSet<Question>>::new();
            let mut again = BTreeSet::new();
            for &(index, question) in &open {
                let level = self.shapes.nesting[question.0].stratum;
                if Some(level) != stratum {
                    lower.entry(level).or_default().insert(question);
                    again.insert(index);
                }
            }
            settled
                .rows
                .extend(rows.into_iter().filter(|(index, _)| !again.contains(index)));
            settled
                .open
                .extend(open.into_iter().filter(|(index, _)| !again.contains(index)));
            for (level, questions) in lower {
                self.answer(questions, level)?;
            }
            indexes = again.into_iter().collect();
        }
        Ok(settled)
    }

    /// Answers questions about the shapes of one stratum, and all those that they lead to.
    fn answer(&self, mut queue: BTreeSet<Question>, stratum: usize) -> Result<()> {
        // Every question met so far, with those that wait for its answer.
        let mut waiting: FxHashMap<Question, Vec<Question>> = queue
            .iter()
            .map(|question| (*question, Vec::new()))
            .collect();
        // The waiting questions that fail even if all that they wait for conforms.
        let mut doomed = BTreeSet::new();
        while !queue.is_empty() || !doomed.is_empty() {
            let mut answers = Vec::new();
            if queue.is_empty() {
                answers.extend(std::mem::take(&mut doomed).into_iter().map(|q| (q, false)));
            }
            let round: Vec<_> = std::mem::take(&mut queue).into_iter().collect();
            for questions in round.chunk_by(|a, b| a.0 == b.0) {
                let Outcome { rows, open } = self.attempt(questions, stratum)?;
                let failed: FxHashSet<_> = rows.iter().map(|(index, _)| *index).collect();
                let unsure: FxHashSet<_> = open.iter().map(|(index, _)| *index).collect();
                for (index, other) in open {
                    if !waiting.contains_key(&other) {
                        queue.insert(other);
                    }
                    waiting.entry(other).or_default().push(questions[index]);
                }
                for (index, &question) in questions.iter().enumerate() {
                    doomed.remove(&question);
                    if !unsure.contains(&index) {
                        answers.push((question, !failed.contains(&index)));
                    } else if failed.contains(&index) {
                        doomed.insert(question);
                    }
                }
            }
            let mut known = self.context.conforms.borrow_mut();
            known.extend(answers.iter().copied());
            for (question, _) in answers {
                let dependents = waiting
                    .get_mut(&question)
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
        for question in waiting.into_keys() {
            known.entry(question).or_insert(true);
        }
        Ok(())
    }

    /// Evaluates questions about one shape. A row means that the node fails.
    fn attempt(&self, questions: &[Question], stratum: usize) -> Result<Outcome> {
        let Some(plan) = &self.shapes.plans(questions[0].0).fails else {
            return Ok(Outcome::default());
        };
        let foci: Vec<_> = questions.iter().map(|(_, focus)| *focus).collect();
        self.settle(plan, &foci, (0..foci.len()).collect(), Some(stratum))
    }
}
