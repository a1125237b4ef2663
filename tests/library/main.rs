//! The library, as a program that depends on `offprint` alone would use it.

mod examples;
mod graphs;
mod operations;
mod oracle;
