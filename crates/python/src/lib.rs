//! The native half of the Python package: arguments in, an operation of the library, plain tuples
//! and dictionaries out. The package `offprint` beside this folder gives them their classes.

#![cfg(feature = "extension")]
#![expect(
    clippy::needless_pass_by_value,
    reason = "PyO3 makes each argument, and passes it on"
)]

mod arguments;
#[path = "../../cli/mod.rs"]
mod cli;
mod documents;
mod failure;
mod inputs;
mod operations;
mod rdflib;
mod repository;
mod session;
mod values;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exit status of a Rust program that panics.
const PANICKED: u8 = 101;

/// Runs a command line, and returns its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status = std::panic::catch_unwind(|| cli::run(arguments)).unwrap_or(PANICKED);
        // Only a Rust program's own `main` does this by itself.
        _ = std::io::stdout().flush();
        status
    })
}

#[pymodule]
mod native {
    #[pymodule_export]
    use super::documents::{Worker, pack_settings};
    #[pymodule_export]
    use super::operations::{check, convert, fix, query, read};
    #[pymodule_export]
    use super::rdflib::validate;
    #[pymodule_export]
    use super::repository::{harvest, load, remove};
    #[pymodule_export]
    use super::run_command;
    #[pymodule_export]
    use super::session::Stream;
    #[pymodule_export]
    use super::values::{compact, decode};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
