//! Writes fixed records back into the text that they were read from.

mod bytes;
mod compare;
mod draft;
pub(crate) mod layout;
pub(crate) mod nested;

use offprint_model::{DescriptionSet, Entry, Record};

pub use self::bytes::Patch;
use self::draft::Draft;
use crate::edit::Edit;
use crate::piece::Piece;

/// How often a piece is read and fixed again. One fix can bring the next to light.
const MOST_ROUNDS: usize = 16;

/// The edits for one record, and the set that the text holds after them. That is the fixed set,
/// less the changes that the syntax has no way to write.
pub(crate) struct Rewrite {
    pub(crate) edits: Vec<Edit>,
    pub(crate) expected: DescriptionSet,
}

/// What decides on the fixes that [`fix`] writes.
pub trait Fixer {
    /// Why it cannot decide.
    type Error;

    /// For each record a changed clone of its set, or `None` if there is nothing to fix. The spans
    /// in the clone tell which part became which.
    ///
    /// # Errors
    ///
    /// As the implementation has them.
    fn fix(&self, records: &[&Record]) -> Result<Vec<Option<DescriptionSet>>, Self::Error>;

    /// Whether the faults of syntax under the rule with this id are repaired.
    fn repairs(&self, rule: &str) -> bool;
}

/// A piece after fixing.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fixed {
    /// The changes to the file.
    pub patch: Patch,
    /// What the piece held.
    pub before: Vec<Entry>,
    /// What it holds with the changes: as many records, in the same order.
    pub after: Vec<Entry>,
}

/// Repairs the faults of syntax that have one right answer, and writes in what `fixer` changes.
///
/// Only the bytes that must change do, and only in XML and DC-Text. Every change is read back, and
/// is not made unless it reads as it was meant.
///
/// # Errors
///
/// The first error of `fixer`.
pub fn fix<F: Fixer>(
    pieces: impl IntoIterator<Item = Piece>,
    fixer: &F,
) -> Result<Vec<Fixed>, F::Error> {
    let mut drafts: Vec<_> = pieces.into_iter().map(Draft::new).collect();
    let mut open: Vec<_> = drafts.iter_mut().collect();
    for _ in 0..MOST_ROUNDS {
        for draft in &mut open {
            while draft.repair(|rule| fixer.repairs(rule)) {}
        }
        let records: Vec<_> = open.iter().flat_map(|draft| draft.records()).collect();
        if records.is_empty() {
            break;
        }
        let mut sets = fixer.fix(&records)?.into_iter();
        open.retain_mut(|draft| draft.rewrite(&mut sets));
    }
    Ok(drafts.into_iter().map(Draft::finish).collect())
}
