//! Checking and fixing in turn, until nothing is left to fix.

use offprint_model::{Applicability, DescriptionSet, Finding, Record, Severity};
use offprint_syntax::Fixer;

use super::{Checker, panics};
use crate::fault::Fault;
use crate::fix::{Fix, edit};
use crate::{CheckError, translated};

/// One fix can uncover the next, as a corrected property does its faulty value. No real chain is
/// nearly this long.
const ROUNDS: usize = 16;
/// How many fixes are tried one by one on a record that all of them together made worse.
const TRIALS: usize = 256;

/// A record's description set after its fixes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fixed {
    /// The set. What stands in the source keeps its span, also where its text has changed.
    pub set: DescriptionSet,
    /// How many fixes were applied.
    pub fixes: usize,
    /// The finding `record/internal-error`, if fixing panicked. The set is then unchanged.
    pub internal_error: Option<Finding>,
}

impl Fixed {
    fn new(set: DescriptionSet, fixes: usize) -> Self {
        Self {
            set,
            fixes,
            internal_error: None,
        }
    }
}

/// Which fixes are made.
#[derive(Clone, Copy)]
struct Reach {
    limit: Applicability,
    /// Whether they must be written into the file that the record came from.
    in_file: bool,
}

/// A record that has fixes to apply.
struct PendingRecord {
    index: usize,
    record: Record,
    faults: Vec<Fault>,
    errors_before: usize,
    fixes: usize,
}

impl Checker {
    /// Applies the fixes that are at least as sure as `limit`. A record with nothing to fix gives
    /// `None`. No record comes out with more errors than it had.
    ///
    /// # Errors
    ///
    /// If a query in the user's shapes fails.
    pub fn fix_all(
        &self,
        records: &[&Record],
        limit: Applicability,
    ) -> Result<Vec<Option<Fixed>>, CheckError> {
        let fix = |records: &[&Record]| {
            self.fix_batch(
                records,
                Reach {
                    limit,
                    in_file: false,
                },
            )
        };
        panics::isolate(records, fix, |record, panic| {
            Some(Fixed {
                internal_error: Some(panic.finding_about(record, "fixing")),
                ..Fixed::new(record.set.clone(), 0)
            })
        })
    }

    fn fix_batch(
        &self,
        records: &[&Record],
        reach: Reach,
    ) -> Result<Vec<Option<Fixed>>, CheckError> {
        let limit = reach.limit;
        let mut pending_records = Vec::new();
        for (index, faults) in self.faults_to_fix(records, reach)?.into_iter().enumerate() {
            if applicable_fixes(&faults, limit).next().is_some() {
                let record = records[index].clone();
                let errors_before = errors(&faults);
                pending_records.push(PendingRecord {
                    index,
                    record,
                    faults,
                    errors_before,
                    fixes: 0,
                });
            }
        }
        for _ in 0..ROUNDS {
            let mut changed = Vec::new();
            for pending in &mut pending_records {
                let applied = edit::apply(
                    &mut pending.record.set,
                    applicable_fixes(&pending.faults, limit),
                );
                pending.fixes += applied;
                changed.extend((applied > 0).then_some(pending));
            }
            if changed.is_empty() {
                break;
            }
            let changed_records: Vec<_> = changed.iter().map(|p| &p.record).collect();
            let checked = self.faults_to_fix(&changed_records, reach)?;
            for (pending, faults) in changed.into_iter().zip(checked) {
                pending.faults = faults;
            }
        }
        let mut fixed = vec![None; records.len()];
        for PendingRecord {
            index,
            record,
            faults,
            errors_before,
            fixes,
        } in pending_records
        {
            let outcome = if errors(&faults) > errors_before {
                self.fix_one_by_one(records[index].clone(), reach)?
            } else {
                Fixed::new(record.set, fixes)
            };
            fixed[index] = Some(outcome).filter(|outcome| outcome.set != records[index].set);
        }
        Ok(fixed)
    }

    /// As [`Checker::fix_all`], but changes the records themselves, and tells how many fixes it made.
    ///
    /// # Errors
    ///
    /// If a query in the user's shapes fails.
    pub fn fix_in_place(
        &self,
        records: &mut [&mut Record],
        limit: Applicability,
    ) -> Result<usize, CheckError> {
        let fixed = self.fix_all(&records.iter().map(|r| &**r).collect::<Vec<_>>(), limit)?;
        let mut count = 0;
        for (record, fixed) in records.iter_mut().zip(fixed) {
            let Some(fixed) = fixed else { continue };
            count += fixed.fixes;
            record.findings.extend(fixed.internal_error);
            // An identifier that came from the content follows it. The name of a graph stays.
            let id_of = |set: &DescriptionSet| Record::new(set.clone(), record.header.clone()).id;
            if record.id == id_of(&record.set) {
                record.id = id_of(&fixed.set);
            }
            record.set = fixed.set;
        }
        Ok(count)
    }

    /// The released name of [`Checker::fix_all`].
    #[doc(hidden)]
    pub fn mend_all(
        &self,
        records: &[&Record],
        limit: Applicability,
    ) -> Result<Vec<Option<Fixed>>, CheckError> {
        self.fix_all(records, limit)
    }

    /// The released name of [`Checker::fix_in_place`].
    #[doc(hidden)]
    pub fn mend_in_place(
        &self,
        records: &mut [&mut Record],
        limit: Applicability,
    ) -> Result<usize, CheckError> {
        self.fix_in_place(records, limit)
    }

    /// The fixes that are at least as sure as `limit`, for [`offprint_syntax::fix`] to write into
    /// the text of records.
    pub fn fixer(&self, limit: Applicability) -> impl Fixer<Error = CheckError> + Sync {
        RecordFixer {
            checker: self,
            limit,
        }
    }

    /// The faults of each record, without the fixes of which its file could take only a part.
    fn faults_to_fix(
        &self,
        records: &[&Record],
        reach: Reach,
    ) -> Result<Vec<Vec<Fault>>, CheckError> {
        let mut all = Vec::with_capacity(records.len());
        for ((_, mut faults), record) in self.faults(records)?.into_iter().zip(records) {
            if reach.in_file && translated::is_translated(record) {
                for fault in &mut faults {
                    fault.fix.take_if(|fix| !translated::has_room(record, fix));
                }
            }
            all.push(faults);
        }
        Ok(all)
    }

    /// Keeps each fix that adds no error.
    fn fix_one_by_one(&self, mut record: Record, reach: Reach) -> Result<Fixed, CheckError> {
        let check =
            |record: &Record| Ok::<_, CheckError>(self.faults_to_fix(&[record], reach)?.remove(0));
        let mut faults = check(&record)?;
        let mut fixes = 0;
        let mut refused = 0;
        for _ in 0..TRIALS {
            let Some(fix) = applicable_fixes(&faults, reach.limit).nth(refused) else {
                break;
            };
            let mut trial = record.clone();
            edit::apply(&mut trial.set, [fix]);
            let after = check(&trial)?;
            if errors(&after) > errors(&faults) {
                refused += 1;
            } else {
                record = trial;
                faults = after;
                fixes += 1;
                refused = 0;
            }
        }
        Ok(Fixed::new(record.set, fixes))
    }
}

struct RecordFixer<'a> {
    checker: &'a Checker,
    limit: Applicability,
}

impl Fixer for RecordFixer<'_> {
    type Error = CheckError;

    fn fix(&self, records: &[&Record]) -> Result<Vec<Option<DescriptionSet>>, CheckError> {
        // The caller catches a panic, and knows the text to leave unchanged.
        let fixed = self.checker.fix_batch(
            records,
            Reach {
                limit: self.limit,
                in_file: true,
            },
        )?;
        Ok(fixed.into_iter().map(|fixed| Some(fixed?.set)).collect())
    }

    fn fixes_rule(&self, rule: &str) -> bool {
        !self.checker.ignores(rule)
    }
}

/// The fixes to apply, the safe ones first: they may leave an unsafe one nothing to do.
fn applicable_fixes(faults: &[Fault], limit: Applicability) -> impl Iterator<Item = &Fix> {
    let all = faults.iter().filter_map(|fault| fault.fix.as_ref());
    let grades = [Applicability::Safe, Applicability::Unsafe].into_iter();
    let of_grade = move |grade| {
        all.clone()
            .filter(move |fix| fix.applicability == Some(grade))
    };
    grades
        .filter(move |grade| *grade <= limit)
        .flat_map(of_grade)
}

fn errors(faults: &[Fault]) -> usize {
    faults
        .iter()
        .filter(|fault| fault.finding.severity == Severity::Error)
        .count()
}
