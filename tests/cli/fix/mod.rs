//! `offprint fix`.

mod deposits;
mod files;
mod properties;
mod spoilt;
