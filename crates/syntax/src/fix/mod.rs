//! Writes fixed records back into the text that they were read from.

mod bytes;
mod compare;
mod draft;

use offprint_model::{DescriptionSet, Entry, Record, catch_panic};

pub use self::bytes::Patch;
use self::draft::Draft;
use crate::piece::Piece;

/// How often a piece is read and fixed again. One fix can bring the next to light.
const MOST_ROUNDS: usize = 16;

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

    /// Whether the faults of syntax under the rule with this id are fixed.
    fn fixes_rule(&self, rule: &str) -> bool;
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

/// Fixes the faults of syntax that have one right answer, and writes in what `fixer` changes.
///
/// Only the bytes that must change do, and only in XML, DC-Text and tables. Every change is read back, and
/// is not made unless it reads as it was meant. A piece on which `fixer` or a patcher panics is
/// left as it is, with the finding `record/internal-error` among its entries afterwards.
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
            draft.guarded(|draft| while draft.fix_syntax(|rule| fixer.fixes_rule(rule)) {});
        }
        open.retain(|draft| !draft.has_failed() && draft.records().next().is_some());
        if open.is_empty() {
            break;
        }
        let mut fixed_sets = fixed_sets(&mut open, fixer)?.into_iter();
        open.retain_mut(|draft| {
            let sets = fixed_sets.next().unwrap_or_default();
            draft.guarded(|draft| draft.rewrite(sets)).unwrap_or(false)
        });
    }
    Ok(drafts.into_iter().map(Draft::finish).collect())
}

/// For each draft, what `fixer` makes of its records. After a panic each draft is tried alone.
fn fixed_sets<F: Fixer>(
    drafts: &mut [&mut Draft],
    fixer: &F,
) -> Result<Vec<Vec<Option<DescriptionSet>>>, F::Error> {
    let records: Vec<_> = drafts.iter().flat_map(|draft| draft.records()).collect();
    if let Ok(sets) = catch_panic(|| fixer.fix(&records)) {
        let mut sets = sets?.into_iter();
        let counts = drafts.iter().map(|draft| draft.records().count());
        return Ok(counts
            .map(|count| sets.by_ref().take(count).collect())
            .collect());
    }
    let fix_alone = |draft: &mut Draft| fixer.fix(&draft.records().collect::<Vec<_>>());
    drafts
        .iter_mut()
        .map(|draft| draft.guarded(fix_alone).unwrap_or(Ok(Vec::new())))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Document;

    /// Puts each title in capitals, and panics on the title "bug".
    struct Capitals;

    impl Fixer for Capitals {
        type Error = ();

        fn fix(&self, records: &[&Record]) -> Result<Vec<Option<DescriptionSet>>, ()> {
            let fix = |record: &&Record| {
                let mut set = record.set.clone();
                let title = &mut set.descriptions[0].statements[0].value.strings_mut()[0].text;
                assert_ne!(title.as_str(), "bug");
                title.set(title.to_uppercase());
                Some(set)
            };
            Ok(records.iter().map(fix).collect())
        }

        fn fixes_rule(&self, _: &str) -> bool {
            true
        }
    }

    #[test]
    fn a_panic_while_fixing_costs_only_the_fixes_of_that_record() {
        let records =
            ["a", "bug", "c"].map(|title| format!("<dc><dc:title>{title}</dc:title></dc>\n"));
        let xml = format!(
            "<all xmlns:dc='http://purl.org/dc/elements/1.1/'>\n{}</all>",
            records.concat()
        );
        let pieces = Document::open("r.xml", xml.as_bytes(), None).pieces();
        let fixed = fix(pieces, &Capitals).unwrap();
        let describe = |entry: &Entry| match entry {
            Entry::Record(record) => record.set.descriptions[0].statements[0]
                .value
                .text()
                .unwrap()
                .to_owned(),
            Entry::Finding(finding) => format!(
                "{} in line {}",
                finding.rule,
                finding.location.as_ref().unwrap().line.unwrap()
            ),
            _ => unreachable!(),
        };
        let after: Vec<_> = fixed
            .iter()
            .flat_map(|piece| &piece.after)
            .map(describe)
            .collect();
        assert_eq!(after, ["A", "bug", "record/internal-error in line 3", "C"]);
    }
}
