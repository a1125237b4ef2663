//! From entries that were read to changes of the catalogue.

use offprint_model::{Entry, Severity};

use crate::Batch;

/// Checks records on their way into a repository. Threads can share it.
#[derive(Default)]
#[non_exhaustive]
pub struct Intake {
    /// Whether a record with an error is refused. Otherwise it is stored with its findings.
    pub require_valid: bool,
}

impl Intake {
    /// The changes that `entries` stand for.
    pub fn prepare(&self, entries: Vec<Entry>) -> Batch {
        let mut batch = Batch::default();
        for entry in entries {
            match entry {
                Entry::Record(record) => {
                    let errors = record.findings.iter().filter(|f| f.severity == Severity::Error);
                    if self.require_valid && errors.clone().next().is_some() {
                        batch.refuse(errors.cloned().collect());
                    } else {
                        batch.store(&record, None, &record.findings);
                    }
                }
                Entry::Deleted(header) => batch.remove(header.identifier),
                Entry::Finding(finding) => batch.remark(finding),
                _ => {}
            }
        }
        batch
    }
}
