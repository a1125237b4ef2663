//! End-to-end tests, which run the `offprint` binary as a user would.

mod check;
mod convert;
mod crash;
mod crosswalk;
mod dctap;
mod duplicates;
mod fix;
mod formats;
mod graphs;
mod harvest;
mod identity;
mod lifting;
#[cfg(target_os = "linux")]
mod limits;
mod loopback;
mod manual;
mod mutants;
mod quality;
mod query;
mod repository;
mod rules;
mod schema_org;
mod settings;
mod shapes;
mod srap_fragments;
mod stores;
mod structure;
mod support;
mod sync;
mod tables;
mod usage;
mod virtuoso;
mod w3c_rdf;
mod w3c_shacl;
mod web;
