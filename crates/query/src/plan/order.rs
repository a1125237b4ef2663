//! The order of the steps of a group.
//!
//! The next step is always the one that multiplies the rows least. That can begin in the wrong
//! place, so a few beginnings are tried. Ties go by the text of a pattern, never by its position.

use std::cmp::Ordering;

use super::Unplanned;
use super::method::Rows;
use super::physical::{Operation, Operator, Plan, Stage};
use super::planner::{Input, MAX_ESTIMATE, Planner};
use super::sequence::{Action, Sequence, Step};
use super::tree::Kind;

/// How many first steps are tried.
const BEGINNINGS: usize = 4;
/// How many steps are compared for each later place, so that a huge group is planned quickly.
const MAX_CANDIDATES: usize = 32;

/// A step that could come next.
struct Candidate<'a> {
    index: usize,
    stage: Stage,
    /// The factor by which it changes the number of rows, as far as the order is concerned.
    growth: f64,
    /// The rows of its pattern alone. Of two patterns, the rarer is likely to remove more rows.
    size: f64,
    text: &'a str,
}

impl Candidate<'_> {
    fn compare(&self, other: &Self) -> Ordering {
        (self.growth.total_cmp(&other.growth))
            .then(self.size.total_cmp(&other.size))
            .then(self.text.cmp(other.text))
    }
}

/// A group in the course of being ordered.
#[derive(Clone)]
struct Progress<'a> {
    sequence: &'a Sequence,
    texts: &'a [String],
    /// For each step, the later ones that may not pass it.
    followers: &'a [Vec<usize>],
    /// For each step, how many others it still waits for; nothing once it has been taken.
    waiting: Vec<Option<usize>>,
    rows: Rows<'a>,
}

impl Progress<'_> {
    /// The steps that may come next. Of very many, those linked to the rows so far are preferred.
    fn ready(&self) -> Vec<usize> {
        let steps = &self.sequence.steps;
        let certain = &self.rows.certain;
        let is_ready = |index: &usize| {
            self.waiting[*index] == Some(0) && steps[*index].needs.is_subset(certain)
        };
        let mut ready: Vec<_> = (0..steps.len()).filter(is_ready).collect();
        if ready.len() > MAX_CANDIDATES && !certain.is_empty() {
            ready.sort_by_cached_key(|index| {
                let binds = &steps[*index].binds;
                !binds.is_empty() && !binds.iter().any(|variable| certain.contains(variable))
            });
            ready.truncate(MAX_CANDIDATES);
        }
        ready
    }

    fn take(&mut self, index: usize, stage: &Stage) {
        self.waiting[index] = None;
        for follower in &self.followers[index] {
            if let Some(others) = &mut self.waiting[*follower] {
                *others -= 1;
            }
        }
        self.rows
            .advance(&self.sequence.steps[index], stage.rows.min(MAX_ESTIMATE));
    }
}

impl Planner<'_> {
    pub(super) fn sequence(
        &mut self,
        sequence: &Sequence,
        input: &Input,
    ) -> Result<Plan, Unplanned> {
        let steps = &sequence.steps;
        let mut followers = vec![Vec::new(); steps.len()];
        let mut waiting = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let leaders = (0..index).filter(|earlier| steps[*earlier].conflicts_with(step));
            let mut count = 0;
            for leader in leaders {
                followers[leader].push(index);
                count += 1;
            }
            waiting.push(Some(count));
        }
        let start = Progress {
            sequence,
            texts: &steps.iter().map(text).collect::<Vec<_>>(),
            followers: &followers,
            waiting,
            rows: Rows::new(input, &sequence.equalities),
        };
        let mut beginnings = self.candidates(&start)?;
        beginnings.sort_by(Candidate::compare);
        let tried = if steps.len() > MAX_CANDIDATES {
            1
        } else {
            BEGINNINGS
        };
        let mut plans = Vec::new();
        for first in beginnings.into_iter().take(tried) {
            plans.push(self.complete(start.clone(), first)?);
        }
        let best = plans.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost));
        Ok(best.unwrap_or(Plan {
            operator: Operator::Pipeline(Vec::new()),
            rows: 1.0,
            cost: 0.0,
        }))
    }

    fn complete<'a>(
        &mut self,
        mut progress: Progress<'a>,
        first: Candidate<'a>,
    ) -> Result<Plan, Unplanned> {
        let mut stages = Vec::new();
        let mut next = Some(first);
        while let Some(Candidate { index, stage, .. }) = next {
            progress.take(index, &stage);
            stages.push(stage);
            next = self
                .candidates(&progress)?
                .into_iter()
                .min_by(Candidate::compare);
        }
        // The written order is always possible, so no step is left waiting.
        assert_eq!(stages.len(), progress.waiting.len());
        Ok(Plan {
            rows: progress.rows.count,
            cost: stages.iter().map(|stage| stage.cost).sum(),
            operator: Operator::Pipeline(stages),
        })
    }

    fn candidates<'a>(&mut self, progress: &Progress<'a>) -> Result<Vec<Candidate<'a>>, Unplanned> {
        let rows = &progress.rows;
        let mut candidates = Vec::new();
        for index in progress.ready() {
            let step = &progress.sequence.steps[index];
            self.count_choice()?;
            let stage = self.stage(&step.action, rows)?;
            let size = match &step.action {
                Action::Join(node) => self.plan(node, rows.input)?.rows,
                _ => MAX_ESTIMATE,
            };
            let growth = growth(&stage, rows.count);
            candidates.push(Candidate {
                index,
                stage,
                growth,
                size,
                text: &progress.texts[index],
            });
        }
        Ok(candidates)
    }
}

fn growth(stage: &Stage, rows_before: f64) -> f64 {
    let factor = stage.rows / rows_before;
    match &stage.operation {
        Operation::Filter(condition) if condition.tests.is_empty() => 0.0,
        // It never removes a row, so it waits for the joins that might.
        Operation::Optional(..) => factor * 4.0,
        _ => factor,
    }
}

fn text(step: &Step) -> String {
    match step.action.parts() {
        (Some(node), _) => match &node.kind {
            Kind::Leaf(pattern) => pattern.to_string(),
            _ => format!("{:?}", node.scope.mentioned),
        },
        (None, formulas) => formulas
            .iter()
            .map(|formula| formula.expression.to_string())
            .collect(),
    }
}
