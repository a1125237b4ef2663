//! Judging a record by what it would be after conversion.
//!
//! The shapes of OpenAIRE 4 and DataCite are for SWAP's entities. Lifting a flat record to those is
//! interpretation, which belongs to the crosswalks. They build on this crate, so the lift is passed in.

use offprint_model::Record;
use offprint_rdf::Mapping;

use super::validation::validate;
use super::{Checker, cascade};
use crate::fault::Fault;
use crate::mapped::MappedRecord;
use crate::{CheckError, Profile};

impl Checker {
    /// Names the function that lifts a record to SWAP's entities. The library's operations do this.
    #[doc(hidden)]
    pub fn lift_with(&self, lift: fn(&mut Record)) {
        self.lift.get_or_init(|| lift);
    }

    /// Validates lifted copies of the records whose indexes are `members`. A fault keeps its place
    /// in the file, but has no fix, since the statement at fault is not one of the record's own.
    pub(super) fn validate_lifted(
        &self,
        profile: Profile,
        records: &[&Record],
        members: &[usize],
        faults: &mut [Vec<Fault>],
    ) -> Result<(), CheckError> {
        if members.is_empty() {
            return Ok(());
        }
        let mut lifted: Vec<_> = members
            .iter()
            .map(|member| records[*member].clone())
            .collect();
        if let Some(lift) = self.lift.get() {
            lifted.iter_mut().for_each(lift);
        }
        let mapping = Mapping::new().without_author_lists();
        let map = |record| MappedRecord::new(record, mapping.map(record), Some(profile));
        let batch: Vec<_> = lifted.iter().map(map).collect();
        let mut found: Vec<_> = members.iter().map(|_| Vec::new()).collect();
        validate(
            profile.shapes(),
            None,
            &batch,
            &(0..batch.len()).collect::<Vec<_>>(),
            &mut found,
        )?;
        for (member, mut found) in members.iter().zip(found) {
            cascade::drop_repeats(&mut found);
            faults[*member].extend(found.into_iter().map(|mut fault| {
                fault.finding.label = None;
                fault.finding.help = fault.fix.take().map(|fix| fix.help).or(fault.finding.help);
                fault.position = None;
                fault
            }));
        }
        Ok(())
    }
}
