//! Fixes, written into XML and DC-Text.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| offprint_fuzz::fix(bytes));
