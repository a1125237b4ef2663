//! The readers and writers, through what the crate exports.

mod damage;
mod datacite;
mod dctext;
mod description_sets;
mod flat;
mod mets;
mod round_trip;
mod saved;
mod support;
mod tables;
mod workbook;
