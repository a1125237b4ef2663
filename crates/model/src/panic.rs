//! A panic on one record, turned into a finding so that the run goes on.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::{Finding, Record, Rule, Severity, Span};

/// The rule of the finding that stands for a panic.
pub const INTERNAL_ERROR: Rule = Rule::new(
    "record/internal-error",
    Severity::Error,
    "Offprint can process the record",
    "A bug in Offprint stopped it from reading, checking, fixing or writing this record. The \
     record itself may be correct, and the other records are not affected. Please report the bug, \
     with the record if you can. This rule cannot be ignored.",
);

/// A panic that was caught.
#[derive(Clone, Debug)]
pub struct Panic {
    message: String,
}

impl Panic {
    fn new(payload: &(dyn Any + Send)) -> Self {
        let literal = payload.downcast_ref::<&str>().copied();
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = literal.or(formatted).unwrap_or("no reason was given");
        Self {
            message: message.to_owned(),
        }
    }

    /// The finding, without a place. `activity` is what failed, such as `reading this record`.
    pub fn finding(&self, activity: &str) -> Finding {
        INTERNAL_ERROR
            .finding(format!(
                "Offprint failed while {activity}: {}",
                self.message
            ))
            .with_help("this is a bug in Offprint; please report it, with the record if you can")
    }

    /// The finding about a record. `step` is a word such as `checking`.
    pub fn finding_about(&self, record: &Record, step: &str) -> Finding {
        let mut finding = self.finding(&format!("{step} this record"));
        finding.location = record.locate(Span::NONE);
        finding.record = Some(record.id.clone());
        finding
    }
}

/// Runs `work` and catches its panic. Whatever it was changing may then be half changed.
///
/// # Errors
///
/// If `work` panics.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| Panic::new(&*payload))
}

/// Runs one step of the work on a record, such as `writing` or `loading`.
///
/// ```
/// use offprint_model::{DescriptionSet, Record, guard_record};
///
/// let record = Record::new(DescriptionSet::new(Vec::new()), None);
/// let finding = guard_record(&record, "writing", || panic!("no title")).unwrap_err();
/// assert_eq!(finding.message, "Offprint failed while writing this record: no title");
/// assert_eq!(finding.record, Some(record.id));
/// ```
///
/// # Errors
///
/// If `work` panics, the finding that says so.
pub fn guard_record<T>(
    record: &Record,
    step: &str,
    work: impl FnOnce() -> T,
) -> Result<T, Box<Finding>> {
    catch_panic(work).map_err(|panic| Box::new(panic.finding_about(record, step)))
}
