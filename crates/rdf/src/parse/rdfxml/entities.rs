//! The limit on what entities may expand to.

use offprint_model::limits::ENTITY_BYTES;
use rustc_hash::FxHashMap;

use crate::parse::ParseError;

/// Refuses entities that would expand to much more than the document, before any is expanded.
pub(super) fn check(text: &str) -> Result<(), ParseError> {
    let mut sizes = FxHashMap::<&str, usize>::default();
    let expansion = |sizes: &FxHashMap<&str, usize>, text: &str| {
        let names = text
            .split('&')
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(';')?.0));
        names
            .filter_map(|name| sizes.get(name))
            .fold(0_usize, |sum, size| sum.saturating_add(*size))
    };
    let refusal = |at: usize| {
        let message = format!("entities expand to more than the limit of {ENTITY_BYTES} bytes");
        Err(ParseError::new(message, at..at))
    };
    let mut declared = 0;
    for (at, keyword) in text.match_indices("<!ENTITY") {
        let declaration = text[at + keyword.len()..]
            .split('<')
            .next()
            .unwrap_or_default();
        let name = declaration
            .split_whitespace()
            .map(|word| word.trim_start_matches('%'))
            .find(|word| !word.is_empty());
        let size = declaration
            .len()
            .saturating_add(expansion(&sizes, declaration));
        declared = size.saturating_add(declared);
        if declared > ENTITY_BYTES {
            return refusal(at);
        }
        let known = sizes.entry(name.unwrap_or_default()).or_default();
        *known = size.max(*known);
    }
    // A file holds any number of records, so the allowance grows with it.
    if !sizes.is_empty() && expansion(&sizes, text) > ENTITY_BYTES + 8 * text.len() {
        return refusal(text.find("<!ENTITY").unwrap_or_default());
    }
    Ok(())
}
