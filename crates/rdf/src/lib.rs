//! Description sets to RDF and back.
