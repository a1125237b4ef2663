//! The vocabularies as they are published: Turtle.

use oxrdf::Triple;
use oxttl::TurtleParser;

/// One vocabulary file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// A short name, fit for a URL.
    pub name: &'static str,
    /// What it holds, in a few words.
    pub title: &'static str,
    /// The text.
    pub turtle: &'static str,
}

macro_rules! documents {
    ($($constant:ident = $name:literal, $title:literal;)+) => {
        $(
            pub(crate) const $constant: Document = Document {
                name: $name,
                title: $title,
                turtle: include_str!(concat!("../turtle/", $name, ".ttl")),
            };
        )+

        /// Every vocabulary file.
        pub const DOCUMENTS: &[Document] = &[$($constant),+];
    };
}

documents! {
    EPRINT = "eprint", "The properties, entity types, genres, statuses and access rights of SWAP";
    DCMI = "dcmi", "The properties and encoding schemes of Dublin Core";
    FOAF = "foaf", "The properties of FOAF";
    RELATORS = "relators", "The MARC relators that the profiles use";
    COAR = "coar", "COAR resource types, access rights and versions";
    EU_REPO = "eu-repo", "The info:eu-repo types, versions and access levels";
    ESCIDOC = "escidoc", "The content categories of eSciDoc";
}

impl Document {
    /// The triples, in the order of the file.
    pub(crate) fn triples(self) -> impl Iterator<Item = Triple> {
        TurtleParser::new()
            .for_slice(self.turtle)
            .map(|triple| triple.expect("tested Turtle"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_document_is_turtle() {
        for document in DOCUMENTS {
            assert!(document.triples().count() > 10, "{}", document.name);
        }
    }
}
