//! Carrying records from one profile into another, by the tables in `tables/`.

mod concepts;
mod draft;
mod prepare;
mod simple_dc;
mod source;
mod srap;
pub mod summary;
mod swap;
mod table;
mod work;

use std::borrow::Cow;

use offprint_model::{DescriptionSet, Record};
use offprint_syntax::Losses;

use self::prepare::{Target, prepare};
use self::source::Source;
use self::srap::Edition;

/// A way to describe a record under another profile.
///
/// ```
/// use offprint_model::{Description, DescriptionSet, Record, Statement};
/// use offprint_crosswalk::Crosswalk;
/// use offprint_syntax::Losses;
///
/// let mut paper = Description::default();
/// paper.statements.push(Statement::literal("http://purl.org/dc/elements/1.1/language", "German"));
/// let record = Record::new(DescriptionSet::new(vec![paper]), None);
/// let mut losses = Losses::default();
/// let srap = Crosswalk::Srap2022.apply(&record, &mut losses);
/// assert_eq!(srap[0].set.descriptions[0].statements[0].value.text(), Some("ger"));
/// assert!(losses.is_empty());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Crosswalk {
    /// To the fifteen elements, with one record for a SWAP work.
    SimpleDc,
    /// To the fifteen elements, with one record for a SWAP work and one for each of its copies.
    SimpleDcWithCopies,
    /// To SRAP as its text stood in 2022, with one record for each SWAP expression.
    Srap2022,
    /// To SRAP as its table stood in 2025, with one record for each SWAP expression.
    Srap2025,
    /// To SWAP's work, expression, manifestations, copies and agents, with nothing lost. A record
    /// that has these already stays as it is.
    Swap,
}

impl Crosswalk {
    /// The records that a record becomes. What none of them carries is added to `losses`.
    ///
    /// Nothing is called open access while its embargo lasts, which is judged by the present day.
    ///
    /// The first keeps the identifier of the record. Each further one is named by the URI of its copy
    /// or expression or, failing that, by that identifier with `#2`, `#3` and so on.
    pub fn apply(self, record: &Record, losses: &mut Losses) -> Vec<Record> {
        let target = match self {
            Self::Swap => {
                let set = swap::lift(&record.set, summary::today());
                return vec![record.with_set(set.unwrap_or_else(|| record.set.clone()))];
            }
            Self::SimpleDc | Self::SimpleDcWithCopies if simple_dc::is_simple(&record.set) => {
                Target::Itself
            }
            Self::SimpleDc | Self::SimpleDcWithCopies => Target::SimpleDc,
            Self::Srap2025 if srap::is_2025(record) => Target::Itself,
            Self::Srap2022 | Self::Srap2025 => Target::Srap,
        };
        let set = prepare(&record.set, target, crate::summary::today(), losses);
        if target == Target::Itself {
            let mut record = record.clone();
            if let Cow::Owned(set) = set {
                record.set = set;
            }
            return vec![record];
        }
        let mut source = Source::new(&set);
        let parts = match self {
            Self::Srap2022 => srap::carry(&mut source, Edition::Of2022),
            Self::Srap2025 => srap::carry(&mut source, Edition::Of2025),
            _ => simple_dc::carry(&mut source, self == Self::SimpleDcWithCopies),
        };
        source.count_losses(losses);
        parts
            .into_iter()
            .enumerate()
            .map(|(index, part)| part.record(record, index))
            .collect()
    }
}

/// Does what [`Crosswalk::Swap`] does, in place. The record keeps its identifier and its source.
pub fn lift(record: &mut Record) {
    if let Some(set) = swap::lift(&record.set, summary::today()) {
        record.set = set;
    }
}

/// One of the records that a crosswalk makes of a record.
struct Part<'a> {
    /// The URI of what it describes.
    uri: Option<&'a str>,
    set: DescriptionSet,
}

impl Part<'_> {
    fn record(self, whole: &Record, index: usize) -> Record {
        let mut record = Record::new(self.set, whole.header.clone());
        record.id = match self.uri.filter(|uri| *uri != whole.id) {
            _ if index == 0 => whole.id.clone(),
            Some(uri) => uri.to_owned(),
            None => format!("{}#{}", whole.id, index + 1),
        };
        if let Some(header) = &mut record.header {
            header.identifier.clone_from(&record.id);
        }
        record
    }
}
