//! What a writer of XML in another crate shares with those in this one.

pub use crate::datacite::lists::{
    CONTRIBUTOR_TYPES, DATE_TYPES, GENERAL_TYPES, OPENAIRE_CONTRIBUTOR_TYPES, OPENAIRE_DATE_TYPES,
    OPENAIRE_RELATION_TYPES, RELATION_TYPES,
};
pub use crate::writer::{xml_record as record, xml_stream as stream};
pub use crate::xml::characters::is_legal;
pub use crate::xml::writer::{escape, language_tag};
