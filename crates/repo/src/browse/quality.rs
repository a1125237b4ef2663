//! What the checks found in all records, and how complete those are.

use std::cmp::Reverse;

use offprint_crosswalk::summary::Summary;
use offprint_model::Severity;

use super::count;
use crate::{Catalogue, Error};

/// The state of all records that have not been removed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Quality {
    /// How many there are.
    pub records: u64,
    /// How many have an error.
    pub with_errors: u64,
    /// How many have a warning and no error.
    pub with_warnings: u64,
    /// The rules that have findings, the gravest and then the most frequent first.
    pub rules: Vec<RuleCount>,
    /// For each field, how many records fill it.
    pub fields: Vec<(&'static str, u64)>,
}

/// The findings of one rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RuleCount {
    /// The id of the rule.
    pub id: String,
    /// The gravest severity among them.
    pub severity: Severity,
    /// How many there are.
    pub findings: u64,
    /// How many records have one.
    pub records: u64,
}

impl Catalogue {
    /// Sums up the findings and the fields of all records.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be read.
    pub fn quality(&self) -> Result<Quality, Error> {
        let _snapshot = self.read_transaction();
        let sql = "SELECT rule, max(severity = 'error'), max(severity = 'warning'), count(*),
                       count(DISTINCT key)
                   FROM findings GROUP BY rule";
        let mut rules = self.rows(sql, [], |row| {
            let severity = match (row.get(1)?, row.get(2)?) {
                (true, _) => Severity::Error,
                (_, true) => Severity::Warning,
                _ => Severity::Note,
            };
            Ok(RuleCount {
                id: row.get(0)?,
                severity,
                findings: count(row, 3)?,
                records: count(row, 4)?,
            })
        })?;
        rules.sort_by_key(|rule| Reverse((rule.severity, rule.findings)));

        let fields = Summary::FIELDS.map(|field| (field, 0)).to_vec();
        let mut quality = Quality {
            rules,
            fields,
            ..Quality::default()
        };
        let sql = "SELECT fields, count(*), sum(errors > 0), sum(errors = 0 AND warnings > 0)
                   FROM records WHERE NOT deleted GROUP BY fields";
        self.rows(sql, [], |row| {
            let (filled, records) = (row.get_ref(0)?.as_str()?, count(row, 1)?);
            quality.records += records;
            quality.with_errors += count(row, 2)?;
            quality.with_warnings += count(row, 3)?;
            for (field, total) in &mut quality.fields {
                *total += if filled.split('"').any(|name| name == *field) {
                    records
                } else {
                    0
                };
            }
            Ok(())
        })?;
        Ok(quality)
    }
}
