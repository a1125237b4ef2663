//! A durable catalogue of records, with SPARQL, harvesting and remote stores.
