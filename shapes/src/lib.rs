//! The built-in application profiles of Offprint, as SHACL.
