//! Languages, from their codes, tags, locales and English names.

pub use offprint_vocab::Language;
