//! Which identifiers are published as links.

use std::borrow::Cow;

use offprint_model::Applicability;
use percent_encoding::percent_decode_str;

use super::{Summary, web_address};
use offprint_check::values::doi::Doi;
use offprint_check::values::flaw::BadIdentifier;

/// As [`web_address`], but nothing for a Digital Object Identifier (DOI) that is not well-formed,
/// since its link would lead nowhere. A resolver that is written twice is given once.
pub fn link_address(identifier: &str) -> Option<Cow<'_, str>> {
    let Some(doi) = Doi::read(identifier) else {
        return web_address(identifier);
    };
    let link = sound_link(identifier, &doi)?;
    let is_as_written = doi.is_link() && BadIdentifier::find(identifier).is_none();
    if is_as_written {
        web_address(identifier).or(Some(link.into()))
    } else {
        Some(link.into())
    }
}

/// The link to a DOI in any of its spellings, if it is well-formed.
pub(crate) fn doi_link(identifier: &str) -> Option<String> {
    sound_link(identifier, &Doi::read(identifier)?)
}

fn sound_link(written: &str, doi: &Doi<'_>) -> Option<String> {
    let (link, applicability) = doi.link()?;
    (applicability == Applicability::Safe || BadIdentifier::find(written).is_none()).then_some(link)
}

impl Summary<'_> {
    /// The first well-formed DOI of the version that is cited or of the work, without a resolver.
    pub fn doi(&self) -> Option<String> {
        let entities = [self.main_version(), self];
        let mut identifiers = entities
            .into_iter()
            .flat_map(|e| e.uri.iter().chain(&e.identifiers));
        let link = identifiers.find_map(|id| doi_link(id))?;
        let name = link.strip_prefix("https://doi.org/")?;
        Some(percent_decode_str(name).decode_utf8_lossy().into_owned())
    }
}
