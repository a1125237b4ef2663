//! The reader of DataCite's JSON.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| offprint_fuzz::read(
    bytes,
    offprint_syntax::Format::DataCiteJson
));
