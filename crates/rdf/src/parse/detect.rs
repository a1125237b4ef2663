//! Telling the RDF syntaxes apart.

use super::Parser;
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
        if starts_as_quads(text) {
            Self::NQuads
        } else if Self::starts_as_trig(text) {
            Self::TriG
        } else if text.starts_with(['{', '[']) && after_first().starts_with(['"', '{', '}']) {
            Self::JsonLd
        } else if text.starts_with("<?")
            || text.starts_with("<!")
            || text.starts_with('<') && first_tag.contains("xmlns") && first_tag.contains('=')
        {
            Self::RdfXml
        } else {
            Self::TriG
        }
    }

    /// Whether `text` starts with statements of Turtle or TriG, whatever its first character is.
    pub fn starts_as_trig(text: &str) -> bool {
        /// A fault after so many bytes may come of cutting the text.
        const ENOUGH: usize = 2 << 10;
        let sample = &text[..text.floor_char_boundary(2 * ENOUGH)];
        let mut has_triple = false;
        let parsed = Parser::new(Self::TriG).parse(sample, |_, _| has_triple = true);
        has_triple && parsed.err().is_none_or(|error| error.range.start > ENOUGH)
    }
}
