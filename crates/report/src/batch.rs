//! The unit in which findings reach a report.

use offprint_model::Finding;

/// The findings of one record, or some that belong to none.
pub(crate) struct Batch<'a> {
    pub(crate) record: Option<&'a str>,
    pub(crate) profile: Option<&'a str>,
    pub(crate) findings: &'a [Finding],
}
