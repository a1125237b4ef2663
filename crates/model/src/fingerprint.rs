//! The content hash of a description set.
//!
//! Record identifiers and blank node labels are derived from it and end up in users' stores, so
//! the bytes that are hashed are spelt out here and must never change.

use xxhash_rust::xxh3::xxh3_128;

use crate::{Content, DescriptionSet, Text, Value};

impl DescriptionSet {
    /// A hash of the content, the same on every platform. Spans take no part in it.
    pub fn fingerprint(&self) -> u128 {
        let mut bytes = Fields(Vec::with_capacity(4096));
        for description in &self.descriptions {
            bytes.push(b'D', description.uri.as_ref());
            bytes.push(b'I', description.id.as_ref());
            for statement in &description.statements {
                bytes.push(b'P', Some(&statement.property));
                if let Value::NonLiteral(value) = &statement.value {
                    bytes.push(b'U', value.uri.as_ref());
                    bytes.push(b'R', value.reference.as_ref());
                    bytes.push(b'V', value.scheme.as_ref());
                    for representation in &value.representations {
                        match &representation.content {
                            Content::Xml(text) => bytes.push(b'X', Some(text)),
                            Content::Base64(text) => bytes.push(b'B', Some(text)),
                            Content::Uri(text) => bytes.push(b'A', Some(text)),
                        }
                        bytes.push(b'M', representation.media_type.as_ref());
                    }
                }
                for string in statement.value.strings() {
                    bytes.push(b'T', Some(&string.text));
                    bytes.push(b'L', string.language.as_ref());
                    bytes.push(b'S', string.scheme.as_ref());
                }
            }
        }
        xxh3_128(&bytes.0)
    }
}

struct Fields(Vec<u8>);

impl Fields {
    /// Ends each field with a byte that UTF-8 never holds, so no two sets give the same bytes.
    fn push(&mut self, tag: u8, text: Option<&Text>) {
        self.0.push(tag);
        match text {
            Some(text) => {
                self.0.extend_from_slice(text.as_bytes());
                self.0.push(0xff);
            }
            None => self.0.push(0xfe),
        }
    }
}
