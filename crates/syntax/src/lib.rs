//! Readers and writers for the syntaxes of Dublin Core records.
