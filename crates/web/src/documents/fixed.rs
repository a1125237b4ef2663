//! The vocabularies, the shapes, the context and the looks of a site.

use std::sync::LazyLock;

use super::{CONTEXT, ICON, STYLESHEET, TURTLE};

/// A file that is the same on every site.
pub(crate) struct Document {
    pub(crate) path: String,
    pub(crate) media_type: &'static str,
    pub(crate) text: String,
}

pub(crate) fn fixed() -> &'static [Document] {
    static DOCUMENTS: LazyLock<Vec<Document>> = LazyLock::new(|| {
        let document = |path: &str, media_type, text: &str| Document {
            path: path.to_owned(),
            media_type,
            text: text.to_owned(),
        };
        let mut documents = vec![
            document(STYLESHEET, "text/css", include_str!("../assets/site.css")),
            document(ICON, "image/svg+xml", include_str!("../assets/icon.svg")),
            document(
                CONTEXT,
                "application/ld+json",
                &offprint_rdf::jsonld_context(),
            ),
        ];
        for vocabulary in offprint_vocab::DOCUMENTS {
            documents.push(document(
                &format!("vocab/{}.ttl", vocabulary.name),
                TURTLE,
                vocabulary.turtle,
            ));
        }
        for name in offprint_shapes::names() {
            let shapes = offprint_shapes::turtle(name).unwrap_or_default();
            documents.push(document(&format!("shapes/{name}.ttl"), TURTLE, &shapes));
        }
        documents
    });
    &DOCUMENTS
}
