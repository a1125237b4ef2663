//! The metadata formats that can be harvested.

use offprint_model::Record;
use offprint_syntax::{Losses, Writer};

use crate::download::{DC_DS, EPDCX, OAI_DC, simple_dc};

#[derive(Debug)]
pub(super) struct MetadataFormat {
    pub(super) prefix: &'static str,
    pub(super) namespace: &'static str,
    pub(super) schema: &'static str,
    /// Whether only SWAP works have it.
    pub(super) only_swap: bool,
    writer: Writer,
}

pub(super) const FORMATS: &[MetadataFormat] = &[
    MetadataFormat {
        prefix: "oai_dc",
        namespace: OAI_DC,
        schema: "http://www.openarchives.org/OAI/2.0/oai_dc.xsd",
        only_swap: false,
        writer: Writer::OaiDc,
    },
    MetadataFormat {
        prefix: "epdcx",
        namespace: EPDCX,
        schema: "http://purl.org/eprint/epdcx/xsd/2006-11-16/epdcx.xsd",
        only_swap: true,
        writer: Writer::Epdcx,
    },
    MetadataFormat {
        prefix: "dcds",
        namespace: DC_DS,
        schema: "http://dublincore.org/schemas/xmls/2008/09/01/dc-ds-xml/dcds.xsd",
        only_swap: false,
        writer: Writer::DcDs,
    },
];

impl MetadataFormat {
    pub(super) fn named(prefix: &str) -> Option<&'static Self> {
        FORMATS.iter().find(|format| format.prefix == prefix)
    }

    /// The record as one XML element.
    pub(super) fn element(&self, record: &Record) -> String {
        let simple = matches!(self.writer, Writer::OaiDc).then(|| simple_dc(record));
        self.writer.element(&simple.as_ref().unwrap_or(record).set, &mut Losses::default())
    }
}
