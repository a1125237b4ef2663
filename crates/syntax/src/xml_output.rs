//! What a writer of XML in another crate shares with those in this one.

pub use crate::writer::{xml_record as record, xml_stream as stream};
pub use crate::xml::characters::is_legal;
pub use crate::xml::writer::{escape, language_tag};
