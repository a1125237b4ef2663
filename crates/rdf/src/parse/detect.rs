//! Telling the RDF syntaxes apart.

use super::lines::starts_as_quads;
use crate::RdfSyntax;

impl RdfSyntax {
    /// The syntax that reads `text`, given that it is RDF. The start of a document is enough.
    ///
    /// N-Quads stands for N-Triples too, and TriG for Turtle, since each reads the other.
    pub fn detect(text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').trim_start();
        let after_first = || text[1..].trim_start();
        let first_tag = text.split('>').next().unwrap_or_default();
        if text.starts_with(['{', '[']) && after_first().starts_with(['"', '{', '}']) {
            Self::JsonLd
        } else if text.starts_with("<?")
            || text.starts_with("<!")
            || text.starts_with('<') && first_tag.contains("xmlns") && first_tag.contains('=')
        {
            Self::RdfXml
        } else if starts_as_quads(text) {
            Self::NQuads
        } else {
            Self::TriG
        }
    }
}
