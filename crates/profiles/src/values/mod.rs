//! The standard form of dates, languages and identifiers, from the forms that people write.

pub(crate) mod date;
pub(crate) mod identifier;
pub(crate) mod language;
