//! The library, as a program that depends on `offprint` alone would use it.

mod documents;
mod examples;
mod graphs;
mod operations;
mod oracle;
