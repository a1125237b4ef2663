//! What the field of an export says about an identifier that is not written as a link.
//!
//! The shapes see only `dc:identifier`, and so would make a link of every bare DOI.

use offprint_model::Applicability;

use crate::fault::Fault;
use crate::mapped::MappedRecord;
use crate::values::flaw::BadIdentifier;
use crate::written::qualifier;

/// A bare identifier is right in the field for its system. In a field for others, such as
/// `dc.identifier.other`, it may only look like one.
pub(super) fn judge_by_field(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    faults.retain_mut(|fault| {
        let position = fault
            .position
            .filter(|_| fault.finding.rule.ends_with("/bare-identifier"));
        let Some(statement) = position.and_then(|position| mapped.statement(position)) else {
            return true;
        };
        match qualifier(mapped.record, statement).as_deref() {
            None | Some("identifier" | "uri" | "url") => true,
            Some("doi" | "handle" | "hdl" | "orcid") => statement
                .value
                .text()
                .and_then(BadIdentifier::find)
                .is_some(),
            Some(_) => {
                if let Some(fix) = &mut fault.fix {
                    fix.applicability = fix.applicability.map(|_| Applicability::Unsafe);
                }
                true
            }
        }
    });
}
