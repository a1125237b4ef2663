//! The table of syntaxes.
//!
//! A syntax is a [`Definition`] in a module here, and a line in the table below. Detection, the
//! names that `--from` and `--to` take, a server's downloads and the manual's list all follow from
//! it. The syntaxes of RDF hold graphs and not records, and are listed by [`RdfSyntax`].

mod datacite;
mod dublin_core;
mod exports;
mod manual;
mod repositories;

use std::sync::LazyLock;

use offprint_rdf::RdfSyntax;

pub use self::manual::manual_table;
use crate::definition::{Definition, Reader};
use crate::xml::{self, XmlSyntax};

/// Makes [`SYNTAXES`], and the variants of [`Format`] and [`Writer`] that its lines name.
macro_rules! syntaxes {
    ($($definition:path $(, Format::$format:ident)? $(=> Writer::$writer:ident)?;)*) => {
        pub(crate) const SYNTAXES: &[Row] = &[$(Row {
            definition: &$definition,
            format: syntaxes!(@format $($format)?),
            writer: syntaxes!(@writer $($writer)?),
        }),*];

        /// The format of a file. Which of the XML syntaxes a record is in is decided for each record.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Format {
            /// XML other than RDF/XML.
            Xml,
            $($(#[doc = concat!("A file in the syntax `", stringify!($format), "`.")] $format,)?)*
            /// RDF.
            Rdf(RdfSyntax),
        }

        /// A writer of one of the record syntaxes. What it writes, [`read`](crate::read) reads back.
        ///
        /// Records can be rendered on any thread, and then written to a [`Stream`](crate::Stream) in their order.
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
            $($(#[doc = concat!("The writer of the syntax `", stringify!($writer), "`.")] $writer,)?)*
        }

        impl Writer {
            /// Every writer.
            pub const ALL: &[Self] = &[$($(Self::$writer,)?)*];
        }
    };
    (@format) => { Format::Xml };
    (@format $format:ident) => { Format::$format };
    (@writer) => { None };
    (@writer $writer:ident) => { Some(Writer::$writer) };
}

// A syntax that is not XML names its format, and one that has an output names its writer.
syntaxes! {
    dublin_core::DC_TEXT, Format::DcText => Writer::DcText;
    dublin_core::EPRINTS_DC => Writer::Epdcx;
    dublin_core::DC_DS => Writer::DcDs;
    dublin_core::OAI_DC => Writer::OaiDc;
    datacite::OPENAIRE;
    datacite::DATACITE;
    exports::ESCIDOC;
    exports::DSPACE;
    repositories::XOAI;
    repositories::EPRINTS;
    repositories::MODS;
    repositories::RIOXX;
    repositories::ETD_MS;
    repositories::UKETD;
    exports::CSV, Format::Csv => Writer::Csv;
    exports::XLSX, Format::Xlsx => Writer::Xlsx;
    exports::JSON, Format::Json => Writer::Json;
    exports::ODS, Format::Ods;
    exports::XLS, Format::Xls;
    datacite::DATACITE_JSON, Format::DataCiteJson;
}

/// A line of the table.
pub(crate) struct Row {
    pub(crate) definition: &'static Definition,
    pub(crate) format: Format,
    pub(crate) writer: Option<Writer>,
}

impl Row {
    pub(crate) fn is_fixable(&self) -> bool {
        match &self.definition.reader {
            Reader::Xml(syntax) => syntax.is_fixable(),
            Reader::FlatXml => true,
            Reader::Text { is_fixable, .. } => *is_fixable,
            Reader::Binary { text, .. } => text.is_some(),
        }
    }
}

/// A splitter that finds the records of every XML syntax.
pub(crate) fn xml_splitter() -> xml::Splitter {
    static XML_SYNTAXES: LazyLock<Vec<XmlSyntax>> = LazyLock::new(|| {
        let xml_syntax = |row: &Row| match row.definition.reader {
            Reader::Xml(syntax) => Some(syntax),
            _ => None,
        };
        SYNTAXES.iter().filter_map(xml_syntax).collect()
    });
    xml::Splitter::new(&XML_SYNTAXES)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_line_agrees_with_its_definition() {
        for Row {
            definition,
            format,
            writer,
        } in SYNTAXES
        {
            let name = definition.name;
            let is_xml = matches!(definition.reader, Reader::Xml(_) | Reader::FlatXml);
            assert_eq!(is_xml, *format == Format::Xml, "{name}");
            assert_eq!(definition.output.is_some(), writer.is_some(), "{name}");
            assert_eq!(name.parse(), Ok(*format));
            assert_eq!(name.parse().ok(), *writer);
        }
    }
}
