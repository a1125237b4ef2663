//! From entries that were read to changes of the catalogue.

use offprint_check::Checker;
use offprint_model::{Applicability, Entry, Severity, guard_record};

use crate::catalogue::Row;
use crate::{Batch, Error};

/// Checks records on their way into a repository. Threads can share it.
///
/// ```
/// use offprint_input::Inputs;
/// use offprint_repo::{Catalogue, Intake};
///
/// let folder = tempfile::tempdir()?;
/// let catalogue = Catalogue::create(&folder)?;
/// let inputs = Inputs::bytes("export.csv", b"dc.title\nOn tides\nOn silt\n".to_vec());
///
/// let mut load = catalogue.load(|reasons| eprintln!("{reasons:?}"))?;
/// load.apply(Intake::default().prepare(inputs.entries().collect::<Result<_, _>>()?)?)?;
/// load.commit()?;
/// assert_eq!(load.counts().added, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Intake {
    /// What records are checked against.
    pub checker: Checker,
    /// Whether the safe fixes are applied first. A record keeps the identifier that it came with.
    pub fix: bool,
    /// Whether a record with an error is refused. Otherwise it is stored with its findings.
    pub require_valid: bool,
}

impl Intake {
    /// The changes that `entries` stand for.
    ///
    /// # Errors
    ///
    /// If a query in the user's shapes fails.
    pub fn prepare(&self, mut entries: Vec<Entry>) -> Result<Batch, Error> {
        let mut fixed = if self.fix {
            self.fix(&mut entries)?
        } else {
            Vec::new()
        }
        .into_iter();
        let records: Vec<_> = entries.iter().filter_map(Entry::as_record).collect();
        let mut verdicts = self.checker.check_all(&records)?.into_iter();
        let mut batch = Batch::default();
        for entry in entries {
            match entry {
                Entry::Record(record) => {
                    let Some(verdict) = verdicts.next() else {
                        continue;
                    };
                    let fixed = fixed.next().unwrap_or_default();
                    let errors = verdict
                        .findings
                        .iter()
                        .filter(|f| f.severity == Severity::Error);
                    if self.require_valid && errors.clone().next().is_some() {
                        batch.refuse(errors.cloned().collect());
                    } else {
                        let row = || Row::new(&record, Some(&verdict.profile), &verdict.findings);
                        match guard_record(&record, "storing", row) {
                            Ok(row) => batch.push(Row { fixed, ..row }),
                            Err(finding) => batch.refuse(vec![*finding]),
                        }
                    }
                }
                Entry::Deleted(header) => batch.remove(header.identifier),
                Entry::Finding(finding) => batch.remark(finding),
                _ => {}
            }
        }
        Ok(batch)
    }

    /// Tells for each record whether it has changed.
    fn fix(&self, entries: &mut [Entry]) -> Result<Vec<bool>, Error> {
        let records: Vec<_> = entries.iter().filter_map(Entry::as_record).collect();
        let fixed = self.checker.fix_all(&records, Applicability::Safe)?;
        let pairs = entries
            .iter_mut()
            .filter_map(Entry::as_record_mut)
            .zip(fixed);
        Ok(pairs
            .map(|(record, fixed)| fixed.map(|new| record.set = new.set).is_some())
            .collect())
    }
}
