//! The syntaxes that records are written in.

use offprint_model::{DescriptionSet, Record, Syntax};

use crate::xml::writer as xml;
use crate::{Losses, dctext, json};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// A writer of one of the record syntaxes. What it writes, [`read`](crate::read) reads back.
///
/// Several records go into one file as [`opening`](Self::opening), each [`member`](Self::member)
/// with a [`separator`](Self::separator) between them, and [`closing`](Self::closing).
///
/// ```
/// use offprint_model::{Description, DescriptionSet, Statement};
/// use offprint_syntax::{Losses, Writer};
///
/// let mut work = Description::default();
/// work.statements.push(Statement::literal("http://purl.org/dc/elements/1.1/title", "On tides"));
/// work.statements.push(Statement::literal("http://purl.org/ontology/bibo/volume", "4"));
/// let mut losses = Losses::default();
/// let xml = Writer::OaiDc.element(&DescriptionSet::new(vec![work]), &mut losses);
/// assert!(xml.contains("<dc:title>On tides</dc:title>"));
/// assert!(losses.iter().eq([("http://purl.org/ontology/bibo/volume", "statements", 1)]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Writer {
    /// DC-Text, in the keywords of the 2007 draft.
    DcText,
    /// Eprints DC XML.
    Epdcx,
    /// DC-DS-XML.
    DcDs,
    /// `oai_dc`: the fifteen elements of the main description.
    OaiDc,
    /// Offprint's JSON.
    Json,
}

impl Writer {
    /// The usual file extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::DcText => "dctext",
            Self::Epdcx | Self::DcDs | Self::OaiDc => "xml",
            Self::Json => "json",
        }
    }

    /// A description set alone. In XML it is one element, which declares the namespaces it uses.
    pub fn element(self, set: &DescriptionSet, losses: &mut Losses) -> String {
        match self {
            Self::DcText => dctext::writer::write(set, losses),
            Self::Epdcx => xml::description_set(set, Syntax::Epdcx, losses).text(),
            Self::DcDs => xml::description_set(set, Syntax::DcDs, losses).text(),
            Self::OaiDc => xml::oai_dc(set, losses).text(),
            Self::Json => json::write(set, None),
        }
    }

    /// A file that holds one record. Only JSON has room for its OAI-PMH header.
    pub fn document(self, record: &Record, losses: &mut Losses) -> String {
        match self {
            Self::DcText | Self::Json => self.member(record, losses) + "\n",
            _ => [DECLARATION, &self.element(&record.set, losses), "\n"].concat(),
        }
    }

    /// What a file of several records starts with.
    pub fn opening(self) -> &'static str {
        match self {
            Self::DcText => "",
            Self::Json => "[\n",
            _ => "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<records>\n",
        }
    }

    /// One of several records, with its OAI-PMH header in all syntaxes but DC-Text.
    pub fn member(self, record: &Record, losses: &mut Losses) -> String {
        match (self, &record.header) {
            (Self::Json, header) => json::write(&record.set, header.as_ref()),
            (Self::DcText, _) | (_, None) => self.element(&record.set, losses),
            (_, Some(header)) => {
                xml::oai_record(header, &self.element(&record.set, losses), losses)
            }
        }
    }

    /// What stands between two members.
    pub fn separator(self) -> &'static str {
        match self {
            Self::DcText => "\n\n",
            Self::Json => ",\n",
            _ => "\n",
        }
    }

    /// What a file of several records ends with.
    pub fn closing(self) -> &'static str {
        match self {
            Self::DcText => "\n",
            Self::Json => "\n]\n",
            _ => "\n</records>\n",
        }
    }
}
