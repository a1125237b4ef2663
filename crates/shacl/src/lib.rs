//! A SHACL validator that compiles shapes to SPARQL.
