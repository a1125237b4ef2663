//! Records, and what else an input can hold.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{DescriptionSet, Finding, Location, Rule, Source, Span, TableRow};

/// One description set with its identifier and its place in the source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The OAI identifier if there is one, else the main description's URI, else the address that
    /// its repository gave it, else a DOI, else `urn:offprint:record:` and a hash of the content.
    pub id: String,
    /// The identifier that repositories of format 1 hold it under, if its content does not tell.
    #[doc(hidden)]
    pub former_id: Option<String>,
    /// The OAI-PMH header that the record came with.
    pub header: Option<Header>,
    /// The metadata.
    pub set: DescriptionSet,
    /// The syntax that it was read from.
    pub syntax: Option<Syntax>,
    /// The text that the spans of `set` point into.
    pub source: Option<Arc<Source>>,
    /// What the reader noticed while it read this record.
    pub findings: Vec<Finding>,
}

impl Record {
    /// A record that stands in no source, with the identifier that its header or content gives.
    pub fn new(set: DescriptionSet, header: Option<Header>) -> Self {
        let id = Self::id_of(&set, header.as_ref());
        Self {
            id,
            former_id: None,
            header,
            set,
            syntax: None,
            source: None,
            findings: Vec::new(),
        }
    }

    /// The same record with other metadata.
    #[doc(hidden)]
    #[must_use]
    pub fn with_set(&self, set: DescriptionSet) -> Self {
        Self {
            id: self.id.clone(),
            former_id: self.former_id.clone(),
            header: self.header.clone(),
            set,
            syntax: self.syntax,
            source: self.source.clone(),
            findings: self.findings.clone(),
        }
    }

    /// The identifier that a record with this content and header gets.
    pub fn id_of(set: &DescriptionSet, header: Option<&Header>) -> String {
        let oai = header
            .map(|header| header.identifier.as_str())
            .filter(|id| !id.is_empty());
        match oai.or_else(|| crate::identity::uri(set)) {
            Some(id) => id.to_owned(),
            None => format!("urn:offprint:record:{:032x}", set.fingerprint()),
        }
    }

    /// The file, line and column of a span. A span that stands in no source gives the record's own.
    pub fn locate(&self, span: Span) -> Option<Location> {
        Some(self.source.as_ref()?.locate(span.or(self.set.span)))
    }

    /// The row of a table that it was read from.
    #[doc(hidden)]
    pub fn row(&self) -> Option<&TableRow> {
        self.source.as_ref()?.row()
    }

    /// A finding about this record, at `span`.
    pub fn finding(&self, rule: &Rule, message: impl Into<String>, span: Span) -> Finding {
        let mut finding = rule.finding(message);
        finding.location = self.locate(span);
        finding.record = Some(self.id.clone());
        finding
    }
}

/// The header of a record in an OAI-PMH response.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Header {
    /// The OAI identifier.
    pub identifier: String,
    /// When the repository last changed the record, as written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub datestamp: Option<String>,
    /// The sets that the record belongs to.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sets: Vec<String>,
}

/// One thing that an input holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Entry {
    /// A record that was read.
    Record(Record),
    /// An OAI-PMH record that its repository has deleted.
    Deleted(Header),
    /// A finding that belongs to no record that was read. An error means that something is unread.
    Finding(Finding),
    /// RDF that is not cut into records. It comes only where it was asked for.
    Graph(GraphText),
}

/// The text of an RDF file or, in a syntax of lines, of some of its lines.
#[derive(Clone, Debug)]
pub struct GraphText {
    /// The text. Its offset is 0 for the first part of a file.
    pub source: Arc<Source>,
    /// The name of the syntax, such as `turtle`.
    pub syntax: &'static str,
    /// Whether the file ends here.
    pub is_last: bool,
    /// What went wrong in reading and decoding it.
    pub findings: Vec<Finding>,
}

impl Entry {
    /// The record, if this is one.
    pub fn as_record(&self) -> Option<&Record> {
        if let Self::Record(record) = self {
            Some(record)
        } else {
            None
        }
    }

    /// As [`Entry::as_record`], to change it.
    pub fn as_record_mut(&mut self) -> Option<&mut Record> {
        if let Self::Record(record) = self {
            Some(record)
        } else {
            None
        }
    }
}

/// A syntax that records are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Syntax {
    /// DC-Text.
    DcText,
    /// Eprints DC XML.
    Epdcx,
    /// DC-DS-XML, or its 2008 draft.
    DcDs,
    /// Simple or qualified Dublin Core XML, such as `oai_dc`.
    DcXml,
    /// An eSciDoc file record.
    Escidoc,
    /// DSpace's `dublin_core.xml`.
    Dspace,
    /// A row of a table in text or in a workbook.
    Table,
    /// Offprint's JSON.
    Json,
    /// Any RDF syntax.
    Rdf,
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DcText => "DC-Text",
            Self::Epdcx => "Eprints DC XML",
            Self::DcDs => "DC-DS-XML",
            Self::DcXml => "Dublin Core XML",
            Self::Escidoc => "eSciDoc XML",
            Self::Dspace => "DSpace XML",
            Self::Table => "a table",
            Self::Json => "JSON",
            Self::Rdf => "RDF",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Description, Statement};

    fn with_identifiers(identifiers: &[&str]) -> DescriptionSet {
        let property = "http://purl.org/dc/terms/identifier";
        let statements = identifiers
            .iter()
            .map(|id| Statement::literal(property, *id))
            .collect();
        DescriptionSet::new(vec![Description {
            statements,
            ..Description::default()
        }])
    }

    #[test]
    fn the_identifier_is_the_best_that_the_record_has() {
        let set = with_identifiers(&["ISBN: 12", "https://repo.example/1"]);
        assert_eq!(Record::new(set.clone(), None).id, "https://repo.example/1");
        let header = Header {
            identifier: "oai:repo.example:1".into(),
            ..Header::default()
        };
        assert_eq!(Record::new(set, Some(header)).id, "oai:repo.example:1");
    }

    #[test]
    fn a_record_without_identifier_is_named_by_its_content() {
        let id = |identifiers| Record::new(with_identifiers(identifiers), None).id;
        assert!(id(&["a", "b"]).starts_with("urn:offprint:record:"));
        assert_ne!(id(&["a", "b"]), id(&["b", "a"]));
        assert_ne!(id(&["a", "b"]), id(&["ab"]));
    }
}
