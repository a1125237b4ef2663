//! The metadata formats that can be harvested.

use std::collections::HashMap;

use offprint_model::{DescriptionSet, Record};
use offprint_syntax::{Losses, Writer};

use crate::download::simple_dc;

const OAI_DC: &str = "http://www.openarchives.org/OAI/2.0/oai_dc/";
const EPDCX: &str = "http://purl.org/eprint/epdcx/2006-11-16/";
const DC_DS: &str = "http://purl.org/dc/xmlns/2008/09/01/dc-ds-xml/";

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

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

    /// The record as one XML element that names its schema.
    pub(super) fn element(&self, record: &Record, slug: &str) -> String {
        let write = |set: &DescriptionSet| self.writer.element(set, &mut Losses::default());
        let element = match self.writer {
            Writer::OaiDc => return write(&simple_dc(record).set),
            Writer::Epdcx => write(&with_unique_ids(record.set.clone(), slug)),
            _ => write(&record.set),
        };
        let Self {
            namespace, schema, ..
        } = self;
        let location = format!(" xmlns:xsi=\"{XSI}\" xsi:schemaLocation=\"{namespace} {schema}\" ");
        element.replacen(' ', &location, 1)
    }
}

/// The set with local ids that no other record has. The schema of Eprints DC XML wants them to be
/// unique in the whole response.
fn with_unique_ids(mut set: DescriptionSet, slug: &str) -> DescriptionSet {
    let mut renamed = HashMap::new();
    for (index, description) in set.descriptions.iter_mut().enumerate() {
        if let Some(id) = &mut description.id {
            let unique = format!("r{slug}-{}", index + 1);
            renamed
                .entry(id.to_string())
                .or_insert_with(|| unique.clone());
            id.set(unique);
        }
    }
    let statements = set.descriptions.iter_mut().flat_map(|d| &mut d.statements);
    for value in statements.filter_map(|statement| statement.value.as_non_literal_mut()) {
        // A local id that is written as a value URI still links.
        for link in [&mut value.reference, &mut value.uri].into_iter().flatten() {
            if let Some(unique) = renamed.get(link.trim_start_matches('#')) {
                link.set(unique);
            }
        }
    }
    set
}
