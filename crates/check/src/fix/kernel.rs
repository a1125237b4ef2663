//! Fixes for the forms that DataCite's kernel and OpenAIRE 4 demand.

use offprint_model::Applicability::{Safe, Unsafe};

use super::{Fix, FixContext};
use crate::values::after_label;
use crate::values::date::{self, Reading};

/// A DOI without its resolver. One with escapes is left alone, as they may be a part of it.
pub(super) fn bare_doi(context: &FixContext<'_, '_>) -> Option<Fix> {
    let text = context.text()?;
    let text = after_label(text, &["https://", "http://"]).unwrap_or(text);
    let doi = after_label(text, &["doi.org/", "dx.doi.org/", "www.doi.org/", "doi:"])?.trim_start();
    let is_plain =
        doi.starts_with("10.") && doi.contains('/') && !doi.contains(['%', '?', '#', ' ']);
    context.rewrite(Safe, is_plain.then_some(doi)?)
}

/// The day of a date with a time.
pub(super) fn no_time(context: &FixContext<'_, '_>) -> Option<Fix> {
    context.rewrite(Safe, context.text()?.split_once('T')?.0)
}

/// The year of a date. The record may have the rest of it nowhere else.
pub(super) fn year(context: &FixContext<'_, '_>) -> Option<Fix> {
    match date::read(context.text()?) {
        Reading::Certain(date) | Reading::NoZone(date) => context.rewrite(Unsafe, date.get(..4)?),
        _ => None,
    }
}
