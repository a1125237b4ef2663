//! The catalogue, the index and queries. With `--features rocksdb` they test the index on disk.

mod catalogue;
mod index;
mod query;
mod support;
