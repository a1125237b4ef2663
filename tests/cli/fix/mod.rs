//! `offprint fix`.

mod deposits;
mod files;
mod harvests;
mod properties;
mod safety;
mod spoilt;
mod tables;
