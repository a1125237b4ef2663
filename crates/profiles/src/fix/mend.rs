//! Checking and fixing in turn, until nothing is left to fix.

use offprint_model::{Applicability, DescriptionSet, Record, Severity};
use offprint_syntax::Fixer;

use super::{Remedy, edit};
use crate::check::Fault;
use crate::{CheckError, Checker};

/// One fix can uncover the next, as a corrected property does its faulty value. No real chain is
/// nearly this long.
const ROUNDS: usize = 16;
/// How many fixes are tried one by one on a record that all of them together made worse.
const TRIALS: usize = 256;

/// A record's description set after its fixes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mended {
    /// The set. What stands in the source keeps its span, also where its text has changed.
    pub set: DescriptionSet,
    /// How many fixes were applied.
    pub fixes: usize,
}

/// A record on its way.
struct Patient {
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
    pub fn mend_all(
        &self,
        records: &[&Record],
        limit: Applicability,
    ) -> Result<Vec<Option<Mended>>, CheckError> {
        let mut patients = Vec::new();
        for (index, (_, faults)) in self.faults(records)?.into_iter().enumerate() {
            if remedies(&faults, limit).next().is_some() {
                let (record, errors_before) = (records[index].clone(), errors(&faults));
                patients.push(Patient {
                    index,
                    record,
                    faults,
                    errors_before,
                    fixes: 0,
                });
            }
        }
        for _ in 0..ROUNDS {
            let mut treated = Vec::new();
            for patient in &mut patients {
                let applied =
                    edit::apply(&mut patient.record.set, remedies(&patient.faults, limit));
                patient.fixes += applied;
                treated.extend((applied > 0).then_some(patient));
            }
            if treated.is_empty() {
                break;
            }
            let checked = self.faults(&treated.iter().map(|p| &p.record).collect::<Vec<_>>())?;
            for (patient, (_, faults)) in treated.into_iter().zip(checked) {
                patient.faults = faults;
            }
        }
        let mut mended = vec![None; records.len()];
        for Patient {
            index,
            record,
            faults,
            errors_before,
            fixes,
        } in patients
        {
            let outcome = if errors(&faults) > errors_before {
                self.mend_one_by_one(records[index].clone(), limit)?
            } else {
                Mended {
                    set: record.set,
                    fixes,
                }
            };
            mended[index] = Some(outcome).filter(|outcome| outcome.set != records[index].set);
        }
        Ok(mended)
    }

    /// As [`Checker::mend_all`], but changes the records themselves, and tells how many fixes it made.
    ///
    /// # Errors
    ///
    /// If a query in the user's shapes fails.
    pub fn mend_in_place(
        &self,
        records: &mut [&mut Record],
        limit: Applicability,
    ) -> Result<usize, CheckError> {
        let mended = self.mend_all(&records.iter().map(|r| &**r).collect::<Vec<_>>(), limit)?;
        let mut fixes = 0;
        for (record, mended) in records.iter_mut().zip(mended) {
            let Some(mended) = mended else { continue };
            fixes += mended.fixes;
            // An identifier that came from the content follows it. The name of a graph stays.
            let id_of = |set: &DescriptionSet| Record::new(set.clone(), record.header.clone()).id;
            if record.id == id_of(&record.set) {
                record.id = id_of(&mended.set);
            }
            record.set = mended.set;
        }
        Ok(fixes)
    }

    /// The fixes that are at least as sure as `limit`, for [`offprint_syntax::mend`] to write into
    /// the text of records.
    pub fn fixer(&self, limit: Applicability) -> impl Fixer<Error = CheckError> + Sync {
        UpTo {
            checker: self,
            limit,
        }
    }

    /// Keeps each fix that adds no error.
    fn mend_one_by_one(
        &self,
        mut record: Record,
        limit: Applicability,
    ) -> Result<Mended, CheckError> {
        let check = |record: &Record| Ok::<_, CheckError>(self.faults(&[record])?.remove(0).1);
        let mut faults = check(&record)?;
        let (mut fixes, mut refused) = (0, 0);
        for _ in 0..TRIALS {
            let Some(remedy) = remedies(&faults, limit).nth(refused) else {
                break;
            };
            let mut trial = record.clone();
            edit::apply(&mut trial.set, [remedy]);
            let after = check(&trial)?;
            if errors(&after) > errors(&faults) {
                refused += 1;
            } else {
                (record, faults, fixes, refused) = (trial, after, fixes + 1, 0);
            }
        }
        Ok(Mended {
            set: record.set,
            fixes,
        })
    }
}

struct UpTo<'a> {
    checker: &'a Checker,
    limit: Applicability,
}

impl Fixer for UpTo<'_> {
    type Error = CheckError;

    fn fix(&self, records: &[&Record]) -> Result<Vec<Option<DescriptionSet>>, CheckError> {
        let mended = self.checker.mend_all(records, self.limit)?;
        Ok(mended.into_iter().map(|mended| Some(mended?.set)).collect())
    }

    fn repairs(&self, rule: &str) -> bool {
        !self.checker.ignores(rule)
    }
}

/// The remedies to apply, the safe ones first: they may leave an unsafe one nothing to do.
fn remedies(faults: &[Fault], limit: Applicability) -> impl Iterator<Item = &Remedy> {
    let all = faults.iter().filter_map(|fault| fault.remedy.as_ref());
    let grades = [Applicability::Safe, Applicability::Unsafe].into_iter();
    let of_grade = move |grade| {
        all.clone()
            .filter(move |remedy| remedy.applicability == Some(grade))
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
