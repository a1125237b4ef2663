//! Runs the queries of shapes over data, and makes results of their solutions.

mod locate;
mod report;
mod session;
mod tabling;
mod targets;

use offprint_work::Control;
use rayon::prelude::*;

use crate::data::Focus;
use crate::shapes::{Shapes, TargetGroup};
use crate::{Dataset, ValidationError, ValidationResult};
pub(crate) use session::Session;

/// How many focus nodes go through all queries together: enough to make planning cheap, and few
/// enough for their triples to stay in the processor's cache.
const CHUNK: usize = 512;

type Result<T> = std::result::Result<T, ValidationError>;

impl Shapes {
    /// Validates each graph of a dataset on its own, on the calling thread.
    ///
    /// The results are in the order of their graphs, and then of their triples. Every call plans the
    /// queries anew, so small graphs are best validated some hundreds at a time.
    ///
    /// # Errors
    ///
    /// If a SPARQL-based constraint reports a failure, a pattern backtracks too much, or the data
    /// names an ill-formed shape with `sh:shape`.
    pub fn validate(&self, data: &Dataset) -> Result<Vec<ValidationResult>> {
        if let Some(with_more_targets) = self.with_targets_in(data)? {
            return with_more_targets.validate(data);
        }
        let session = Session::new(self, data);
        let foci = session.focus_nodes()?;
        let mut results = Vec::new();
        for (group, foci) in self.chunks(&foci) {
            results.extend(session.check(group, foci)?);
        }
        Ok(in_order(results))
    }

    /// Gives the same results as [`validate`](Self::validate), using all cores.
    ///
    /// # Errors
    ///
    /// As [`validate`](Self::validate).
    pub fn validate_parallel(&self, data: &Dataset) -> Result<Vec<ValidationResult>> {
        if Control::current().is_serial() {
            return self.validate(data);
        }
        if let Some(with_more_targets) = self.with_targets_in(data)? {
            return with_more_targets.validate_parallel(data);
        }
        let session = Session::new(self, data);
        let foci = session.focus_nodes()?;
        let chunks = self.chunks(&foci);
        // One session for each thread, since each decides anew who conforms to a tabled shape.
        let threads = Control::in_pool(rayon::current_num_threads)
            .min(chunks.len())
            .max(1);
        let sessions = vec![session; threads];
        let shares = sessions
            .into_par_iter()
            .enumerate()
            .flat_map_iter(|(thread, session)| {
                let share = chunks.iter().enumerate().skip(thread).step_by(threads);
                share.map(move |(index, (group, foci))| (index, session.check(group, foci)))
            });
        let mut checked: Vec<_> = Control::in_pool(|| shares.collect());
        checked.sort_unstable_by_key(|(index, _)| *index);
        let mut results = Vec::new();
        for (_, of_chunk) in checked {
            results.extend(of_chunk?);
        }
        Ok(in_order(results))
    }

    fn chunks<'a>(&'a self, foci: &'a [Vec<Focus>]) -> Vec<(&'a TargetGroup, &'a [Focus])> {
        // A cycle of `sh:property` ends where a node comes again, which takes one record of them all.
        let size = if (0..self.all.len()).any(|id| self.may_loop(id)) {
            usize::MAX
        } else {
            CHUNK
        };
        let groups = self.groups.iter().zip(foci);
        groups
            .flat_map(|(group, foci)| foci.chunks(size).map(move |chunk| (group, chunk)))
            .collect()
    }

    /// Whether following `sh:property` from a shape may lead back to it.
    pub(crate) fn may_loop(&self, id: crate::shapes::ShapeId) -> bool {
        let stratum = self.nesting[id].stratum;
        let shape = &self.all[id];
        shape.path.is_some()
            && shape
                .properties
                .iter()
                .any(|p| self.nesting[*p].stratum == stratum)
    }
}

fn in_order(mut results: Vec<ValidationResult>) -> Vec<ValidationResult> {
    results.sort_by_cached_key(|result| (result.graph, result.triple.or(result.focus_triple)));
    results
}
