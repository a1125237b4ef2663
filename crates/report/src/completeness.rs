//! How many records have a value in each field.

use std::collections::{BTreeMap, HashSet};

use offprint_model::{Field, Finding, split_heading};

/// Past this many fields, no further ones are counted.
const MOST_FIELDS: usize = 500;
/// A value with a finding of this rule counts as missing.
const PLACEHOLDER: &str = "quality/placeholder";

#[derive(Default)]
pub(crate) struct Completeness {
    /// The records whose fields are known.
    pub(crate) records: u64,
    /// Whether there were more fields than are counted.
    pub(crate) is_cut: bool,
    filled: BTreeMap<String, u64>,
}

impl Completeness {
    pub(crate) fn add(&mut self, fields: &[Field], findings: &[Finding]) {
        self.records += u64::from(!fields.is_empty());
        let placeholders: Vec<_> = findings
            .iter()
            .filter(|f| f.rule == PLACEHOLDER)
            .filter_map(field_of)
            .collect();
        let mut seen = HashSet::new();
        for field in fields.iter().filter(|field| seen.insert(&field.name)) {
            let missing = placeholders
                .iter()
                .filter(|name| **name == field.name)
                .count();
            let is_filled = u64::from(field.values > missing);
            if let Some(records) = self.filled.get_mut(&field.name) {
                *records += is_filled;
            } else if self.filled.len() < MOST_FIELDS {
                self.filled.insert(field.name.clone(), is_filled);
            } else {
                self.is_cut = true;
            }
        }
    }

    /// The name of each field and how many records fill it, the fullest first.
    pub(crate) fn rows(&self) -> Vec<(String, u64)> {
        let shown = |name: &str| match offprint_vocab::split(name) {
            Some(_) => offprint_vocab::compact(name),
            None => name.to_owned(),
        };
        let mut rows: Vec<_> = self
            .filled
            .iter()
            .map(|(name, records)| (shown(name), *records))
            .collect();
        rows.sort_by_key(|(_, records)| std::cmp::Reverse(*records));
        rows
    }
}

fn field_of(finding: &Finding) -> Option<&str> {
    let place = finding.location.as_ref().and_then(|at| at.table.as_ref());
    let heading = place.and_then(|place| place.heading.as_deref());
    heading
        .map(|heading| split_heading(heading).0)
        .or(finding.property.as_deref())
}
