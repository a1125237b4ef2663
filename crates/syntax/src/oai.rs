//! OAI-PMH, as a harvester sees it.

use crate::syntaxes::xml_splitter;
pub use crate::xml::oai::Response;

impl Response {
    /// Reads a response. Findings call it `name`.
    pub fn read(name: &str, bytes: &[u8]) -> Self {
        Self::read_with(xml_splitter(), name, bytes)
    }
}
