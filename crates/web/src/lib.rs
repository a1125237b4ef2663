//! Landing pages, linked data, SPARQL and OAI-PMH, served or as a static site.
