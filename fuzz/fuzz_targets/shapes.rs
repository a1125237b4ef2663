//! The compiler of SHACL.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| offprint_fuzz::shapes("shapes.ttl", bytes));
