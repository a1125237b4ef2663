//! The metadata formats that can be harvested.

use std::collections::HashMap;

use offprint_crosswalk::resource::{OPENAIRE_NAMESPACE, OPENAIRE_SCHEMA, Occasion, ResourceFormat};
use offprint_model::{DescriptionSet, Record};
use offprint_repo::Listed;
use offprint_syntax::{Losses, Writer};

use crate::Site;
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
    content: Content,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Set(Writer),
    Resource(ResourceFormat),
}

pub(super) const FORMATS: &[MetadataFormat] = &[
    MetadataFormat {
        prefix: "oai_dc",
        namespace: OAI_DC,
        schema: "http://www.openarchives.org/OAI/2.0/oai_dc.xsd",
        only_swap: false,
        content: Content::Set(Writer::OaiDc),
    },
    MetadataFormat {
        prefix: "epdcx",
        namespace: EPDCX,
        schema: "http://purl.org/eprint/epdcx/xsd/2006-11-16/epdcx.xsd",
        only_swap: true,
        content: Content::Set(Writer::Epdcx),
    },
    MetadataFormat {
        prefix: "dcds",
        namespace: DC_DS,
        schema: "http://dublincore.org/schemas/xmls/2008/09/01/dc-ds-xml/dcds.xsd",
        only_swap: false,
        content: Content::Set(Writer::DcDs),
    },
    MetadataFormat {
        prefix: "oai_openaire",
        namespace: OPENAIRE_NAMESPACE,
        schema: OPENAIRE_SCHEMA,
        only_swap: false,
        content: Content::Resource(ResourceFormat::OpenAire),
    },
    MetadataFormat {
        prefix: "oai_datacite",
        namespace: "http://schema.datacite.org/oai/oai-1.1/",
        schema: "http://schema.datacite.org/oai/oai-1.1/oai.xsd",
        only_swap: false,
        content: Content::Resource(ResourceFormat::DataCite),
    },
];

impl MetadataFormat {
    pub(super) fn named(prefix: &str) -> Option<&'static Self> {
        FORMATS.iter().find(|format| format.prefix == prefix)
    }

    /// Whether an item can be had in this format. A tombstone has no record that could lack a fact.
    pub(super) fn has(&self, item: &Listed, site: &Site) -> bool {
        match (self.content, &item.stored.record) {
            (Content::Resource(format), Some(record)) => format.can_hold(&record.set),
            _ => item.is_swap || site.is_lifted || !self.only_swap,
        }
    }

    /// Why an item cannot.
    pub(super) fn refusal(&self) -> &'static str {
        match self.content {
            Content::Set(_) => "Only SWAP works have this format.",
            Content::Resource(_) => "Only records with a year of publication have this format.",
        }
    }

    /// A record that [has](Self::has) this format, as one XML element that names its schema.
    pub(super) fn element(&self, record: &Record, slug: &str, site: &Site) -> String {
        match self.content {
            Content::Set(writer) if self.only_swap => {
                self.description_set(writer, &site.present(record.clone()), slug)
            }
            Content::Set(writer) => self.description_set(writer, record, slug),
            Content::Resource(format) => {
                let page = format!("{}records/{slug}", site.base);
                let occasion = Occasion {
                    today: site.today(),
                    page: Some(&page),
                };
                let resource = format.write(&record.set, occasion, &mut Losses::default());
                let xml = resource.xml.unwrap_or_default();
                match format {
                    ResourceFormat::DataCite => self.in_datacite_wrapper(&xml),
                    _ => xml,
                }
            }
        }
    }

    fn description_set(&self, writer: Writer, record: &Record, slug: &str) -> String {
        let write = |set: &DescriptionSet| writer.element(set, &mut Losses::default());
        let element = match writer {
            Writer::OaiDc => return write(&simple_dc(record).set),
            Writer::Epdcx => write(&with_unique_ids(record.set.clone(), slug)),
            _ => write(&record.set),
        };
        element.replacen(' ', &format!(" {} ", self.schema_location()), 1)
    }

    /// The wrapper demands the symbol of a DataCite account, and gets the code for "not applicable".
    fn in_datacite_wrapper(&self, resource: &str) -> String {
        format!(
            "<oai_datacite xmlns=\"{}\" {}>\n<schemaVersion>4.7</schemaVersion>\n\
             <datacentreSymbol>(:unap)</datacentreSymbol>\n\
             <payload>\n{resource}\n</payload>\n</oai_datacite>",
            self.namespace,
            self.schema_location()
        )
    }

    fn schema_location(&self) -> String {
        let (namespace, schema) = (self.namespace, self.schema);
        format!("xmlns:xsi=\"{XSI}\" xsi:schemaLocation=\"{namespace} {schema}\"")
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
