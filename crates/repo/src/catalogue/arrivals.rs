//! What a harvest brings: which stored record each arrival is, and which of its formats is kept.

use std::collections::BTreeMap;

use offprint_model::{Finding, Severity};
use rusqlite::{Result, params};

use super::batch::{Change, Row};
use super::rows::Rows;
use super::sources::{Comparisons, Namesake};
use offprint_model::repository_rules::OTHER_SOURCE;

/// The records of one source, as they arrive in one or more formats.
pub(crate) struct Arrivals {
    pub(super) source: String,
    /// The formats that are harvested, the richest first.
    pub(super) prefixes: Vec<String>,
    /// The index of the one that is arriving.
    pub(super) current: usize,
    /// Whether the user named the format, which then replaces any other.
    is_named: bool,
    pub(super) comparisons: Comparisons,
    /// Why records could not be had that may yet come in another format.
    refusals: BTreeMap<String, Vec<Finding>>,
    /// Whether something was refused whose identifier is not known.
    pub(super) has_unnamed_refusal: bool,
}

/// How a record of the source is stored.
struct Origin {
    id: String,
    is_live: bool,
    prefix: String,
    datestamp: Option<String>,
    weight: i64,
}

impl Arrivals {
    pub(crate) fn new(source: String, prefixes: Vec<String>, is_named: bool) -> Self {
        Self {
            source,
            prefixes,
            current: 0,
            is_named,
            comparisons: Comparisons::default(),
            refusals: BTreeMap::new(),
            has_unnamed_refusal: false,
        }
    }

    pub(super) fn prefix(&self) -> &str {
        &self.prefixes[self.current]
    }

    fn is_last_format(&self) -> bool {
        self.current + 1 == self.prefixes.len()
    }

    /// Compares a change with what other sources have under its identifier, before any is applied.
    pub(super) fn compare(&mut self, rows: &Rows<'_>, change: &Change) -> Result<()> {
        let (identifier, row) = match change {
            Change::Store(row) => (&row.identifier, Some(&**row)),
            Change::Remove(identifier) => (identifier, None),
            Change::Refuse(_) | Change::Remark(_) => return Ok(()),
        };
        let namesakes = Namesake::all(rows, identifier)?;
        if namesakes
            .iter()
            .all(|namesake| namesake.source != self.source)
        {
            for namesake in namesakes {
                self.comparisons.add(rows, namesake, row)?;
            }
        }
        Ok(())
    }

    /// The change of the catalogue that an arrival comes to, if any.
    pub(super) fn admit(
        &mut self,
        rows: &Rows<'_>,
        change: Change,
        warnings: &mut Vec<Finding>,
    ) -> Result<Option<Change>> {
        match change {
            Change::Store(row) => Ok(self.record(rows, row, warnings)?.map(Change::Store)),
            Change::Remove(identifier) => Ok(self.deletion(rows, &identifier)?.map(Change::Remove)),
            Change::Refuse(reasons) => self.refusal(rows, reasons, warnings),
            remark @ Change::Remark(_) => Ok(Some(remark)),
        }
    }

    fn record(
        &mut self,
        rows: &Rows<'_>,
        mut row: Box<Row>,
        warnings: &mut Vec<Finding>,
    ) -> Result<Option<Box<Row>>> {
        self.note(rows, &row.identifier, true)?;
        warnings.extend(
            self.refusals
                .remove(&row.identifier)
                .into_iter()
                .flat_map(as_warnings),
        );
        if let Some(origin) = self.origin(rows, &row.identifier)? {
            if !self.replaces(rows, &origin, &row)? {
                return Ok(None);
            }
            row.rename(origin.id);
            return Ok(Some(row));
        }

        let namesakes = Namesake::all(rows, &row.identifier)?;
        for namesake in &namesakes {
            if self.comparisons.is_same_record(rows, namesake, &row)? {
                row.rename(namesake.id.clone());
                return Ok(Some(row));
            }
        }
        if let Some(other) = namesakes.iter().find(|namesake| namesake.id == row.id) {
            row.rename(format!("{}#{}", row.identifier, self.source));
            let source = if other.source.is_empty() {
                "a file"
            } else {
                &other.source
            };
            let message = format!(
                "{} is also the identifier of another work, from {source}; this one is stored as {}",
                row.identifier, row.id
            );
            warnings.push(row.finding(&OTHER_SOURCE, message));
        }
        Ok(Some(row))
    }

    /// Whether a record that arrives in the current format is to replace the one that is stored.
    fn replaces(&self, rows: &Rows<'_>, stored: &Origin, row: &Row) -> Result<bool> {
        if self.is_named || !stored.is_live || stored.prefix == self.prefix() {
            return Ok(true);
        }
        let is_to_come = self.prefixes[self.current..].contains(&stored.prefix);
        if is_to_come {
            return Ok(row.weight >= stored.weight);
        }
        let is_stale = stored.datestamp != row.datestamp
            && !Self::has_arrived(rows, &row.identifier, &stored.prefix)?;
        Ok(is_stale || row.weight > stored.weight)
    }

    /// The identifier of the stored record that a deletion is about.
    fn deletion(&self, rows: &Rows<'_>, identifier: &str) -> Result<Option<String>> {
        self.note(rows, identifier, false)?;
        if let Some(origin) = self.origin(rows, identifier)? {
            // A deletion may be of one format alone. The last is the one that every record has.
            let applies = self.is_last_format() || origin.prefix == self.prefix();
            return Ok(applies.then_some(origin.id));
        }
        let mut namesakes = Namesake::all(rows, identifier)?.into_iter();
        Ok(namesakes
            .find(|other| self.comparisons.is_same_source(other))
            .map(|other| other.id))
    }

    fn refusal(
        &mut self,
        rows: &Rows<'_>,
        reasons: Vec<Finding>,
        warnings: &mut Vec<Finding>,
    ) -> Result<Option<Change>> {
        let Some(identifier) = reasons.iter().find_map(|reason| reason.record.clone()) else {
            self.has_unnamed_refusal = true;
            return Ok(Some(Change::Refuse(reasons)));
        };
        self.note(rows, &identifier, false)?;
        let sql = "SELECT 1 FROM arrived WHERE identifier = ? AND is_usable";
        if rows.find::<(i64,)>(sql, [&identifier])?.is_some() {
            warnings.extend(as_warnings(reasons));
        } else if self.is_last_format() {
            self.refusals.remove(&identifier);
            return Ok(Some(Change::Refuse(reasons)));
        } else {
            self.refusals.entry(identifier).or_insert(reasons);
        }
        Ok(None)
    }

    /// The refusals of the records that have come in no other format either.
    pub(super) fn into_refusals(self) -> impl Iterator<Item = Change> {
        self.refusals.into_values().map(Change::Refuse)
    }

    fn note(&self, rows: &Rows<'_>, identifier: &str, is_usable: bool) -> Result<()> {
        let arrival = params![identifier, self.prefix(), is_usable];
        rows.execute("REPLACE INTO arrived VALUES (?, ?, ?)", arrival)
    }

    pub(super) fn has_arrived(rows: &Rows<'_>, identifier: &str, prefix: &str) -> Result<bool> {
        let sql = "SELECT 1 FROM arrived WHERE identifier = ? AND prefix = ? AND is_usable";
        Ok(rows.find::<(i64,)>(sql, [identifier, prefix])?.is_some())
    }

    fn origin(&self, rows: &Rows<'_>, identifier: &str) -> Result<Option<Origin>> {
        let sql = "SELECT id, NOT deleted, prefix, origins.datestamp, weight
                   FROM origins JOIN records USING (key) WHERE identifier = ? AND source = ?";
        let found = rows.find(sql, [identifier, &self.source])?;
        Ok(
            found.map(|(id, is_live, prefix, datestamp, weight)| Origin {
                id,
                is_live,
                prefix,
                datestamp,
                weight,
            }),
        )
    }
}

/// The reasons why one format of a record was refused, when another has been stored.
fn as_warnings(reasons: Vec<Finding>) -> impl Iterator<Item = Finding> {
    reasons.into_iter().map(|mut reason| {
        reason.severity = Severity::Warning;
        reason.with_help("the record is stored in another format")
    })
}
