//! End-to-end tests, which run the `offprint` binary as a user would.

mod support;
mod usage;
