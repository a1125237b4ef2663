//! The translation of DCTAP.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| offprint_fuzz::shapes("profile.csv", bytes));
