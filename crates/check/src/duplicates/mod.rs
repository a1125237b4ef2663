//! Records that describe the same work.
//!
//! Each record is compared only with the few earlier ones that share a key with it, such as its DOI
//! or the start of its title, so that time grows in proportion to the number of records.

mod authors;
mod citation;
mod evidence;
#[cfg(test)]
mod tests;
mod title;
mod words;
mod work;

use offprint_model::{Finding, Rule, Severity};
use rustc_hash::FxHashMap;

pub use self::work::WorkSummary;

pub(crate) const RULE: Rule = Rule::new(
    "collection/duplicate",
    Severity::Warning,
    "A work has one record",
    "Two records of one work split its downloads and citations, and count twice in every report. \
     The rule compares Digital Object Identifiers (DOIs), titles, authors, years and citations as \
     people vary them, and reports each later record with the identifier of the first. It keeps apart \
     chapters of one book, parts of a series, errata, a conference abstract and its article, and \
     items that share a title such as \"Editorial\". Nothing is merged or deleted.",
);

/// With how many earlier records a record is compared under one key: the latest ones.
const BLOCK: usize = 24;

/// The works seen so far.
///
/// ```
/// use offprint_check::{Duplicates, WorkSummary};
/// use offprint_model::{Description, DescriptionSet, Record, Statement};
///
/// let record = |uri: &str, title: &str| {
///     let mut paper = Description::about(uri);
///     for (name, text) in [("title", title), ("creator", "Verlaine, O."), ("date", "2019")] {
///         paper.statements.push(Statement::literal(format!("http://purl.org/dc/terms/{name}"), text));
///     }
///     WorkSummary::of(&Record::new(DescriptionSet::new(vec![paper]), None))
/// };
/// let mut duplicates = Duplicates::new();
/// assert!(duplicates.add(record("urn:x:1", "Brent geese on eelgrass")).is_none());
/// let finding = duplicates.add(record("urn:x:2", "Brent Geese on Eel-grass.")).unwrap();
/// assert_eq!(finding.value.as_deref(), Some("urn:x:1"));
/// ```
#[derive(Debug, Default)]
pub struct Duplicates {
    works: Vec<WorkSummary>,
    /// For each work, the index of the first record of it.
    firsts: Vec<usize>,
    /// The indexes of the works that have each key.
    blocks: FxHashMap<u64, Vec<usize>>,
}

impl Duplicates {
    /// The rule that its findings name.
    pub const RULE: Rule = RULE;

    /// Knows of no work yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the next record, and reports it if an earlier one describes the same work.
    pub fn add(&mut self, mut work: WorkSummary) -> Option<Finding> {
        let index = self.works.len();
        let mut candidates = Vec::new();
        for key in work.keys() {
            let block = self.blocks.entry(key).or_default();
            candidates.extend(
                block
                    .iter()
                    .rev()
                    .take(BLOCK)
                    .filter(|earlier| **earlier != index),
            );
            block.push(index);
        }
        candidates.sort_unstable_by_key(|earlier: &usize| (self.firsts[*earlier], *earlier));
        candidates.dedup();
        let found = candidates.into_iter().find_map(|earlier| {
            Some((
                earlier,
                evidence::of_same_work(&self.works[earlier], &work)?,
            ))
        });
        let first = found
            .as_ref()
            .map_or(index, |(earlier, _)| self.firsts[*earlier]);
        let location = work.location.take();
        let finding = found.map(|(earlier, reason)| {
            let first_id = &self.works[first].id;
            let message = if earlier == first {
                format!("this is the same work as {first_id}: {reason}")
            } else {
                format!(
                    "this is the same work as {first_id} and {}, with which it has {reason}",
                    self.works[earlier].id
                )
            };
            let mut finding = RULE
                .finding(message)
                .with_help("compare the two, and keep the better record");
            finding.location = location.map(|location| *location);
            finding.record = Some(work.id.clone());
            finding.value = Some(first_id.clone());
            finding
        });
        self.firsts.push(first);
        self.works.push(work);
        finding
    }
}
