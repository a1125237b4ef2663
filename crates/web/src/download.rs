//! The formats in which a record can be fetched.

use offprint_crosswalk::Crosswalk;
use offprint_crosswalk::summary::{Summary, schema_org};
use offprint_model::Record;
use offprint_rdf::RdfSyntax;
use offprint_syntax::{Losses, Writer};

use crate::Site;
use crate::links::Host;

/// One format of a record.
pub(crate) struct Download {
    pub(crate) label: &'static str,
    pub(crate) extension: &'static str,
    pub(crate) media_type: &'static str,
    /// What tells it from other formats of the same media type.
    pub(crate) profile: Option<&'static str>,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    Rdf(RdfSyntax),
    Record(Writer),
    SchemaOrg,
}

pub(crate) const OAI_DC: &str = "http://www.openarchives.org/OAI/2.0/oai_dc/";
pub(crate) const EPDCX: &str = "http://purl.org/eprint/epdcx/2006-11-16/";
pub(crate) const DC_DS: &str = "http://purl.org/dc/xmlns/2008/09/01/dc-ds-xml/";

/// How many of the first formats a static site has.
const STATIC: usize = 2;

/// The formats, in the order in which negotiation prefers them.
#[rustfmt::skip]
const DOWNLOADS: &[Download] = {
    const fn download(
        label: &'static str, extension: &'static str, media_type: &'static str,
        profile: Option<&'static str>, content: Content,
    ) -> Download {
        Download { label, extension, media_type, profile, content }
    }
    use Content::{Rdf, Record, SchemaOrg};
    &[
        download("Turtle", "ttl", "text/turtle", None, Rdf(RdfSyntax::Turtle)),
        download("JSON-LD", "jsonld", "application/ld+json", None, Rdf(RdfSyntax::JsonLd)),
        download("RDF/XML", "rdf", "application/rdf+xml", None, Rdf(RdfSyntax::RdfXml)),
        download("N-Triples", "nt", "application/n-triples", None, Rdf(RdfSyntax::NTriples)),
        download("N-Quads", "nq", "application/n-quads", None, Rdf(RdfSyntax::NQuads)),
        download("TriG", "trig", "application/trig", None, Rdf(RdfSyntax::TriG)),
        download("schema.org", "schema.jsonld", "application/ld+json", Some("https://schema.org/"), SchemaOrg),
        download("DC-DS-XML", "dcds.xml", "application/xml", Some(DC_DS), Record(Writer::DcDs)),
        download("Eprints DC XML", "epdcx.xml", "application/xml", Some(EPDCX), Record(Writer::Epdcx)),
        download("Simple DC", "oai-dc.xml", "application/xml", Some(OAI_DC), Record(Writer::OaiDc)),
        download("DC-Text", "dctext", "text/plain", None, Record(Writer::DcText)),
        download("JSON", "json", "application/json", Some("urn:offprint:json"), Record(Writer::Json)),
    ]
};

impl Download {
    /// The formats that a host offers.
    pub(crate) fn all(host: Host) -> &'static [Self] {
        if host == Host::Static {
            &DOWNLOADS[..STATIC]
        } else {
            DOWNLOADS
        }
    }

    pub(crate) fn path(&self, slug: &str) -> String {
        format!("records/{slug}.{}", self.extension)
    }

    pub(crate) fn write(&self, record: &Record, site: &Site) -> String {
        match self.content {
            Content::Rdf(syntax) => {
                offprint_rdf::Writer::new(syntax, site.mapping.clone()).document(record)
            }
            Content::Record(Writer::OaiDc) => {
                Writer::OaiDc.document(&simple_dc(record), &mut Losses::default())
            }
            Content::Record(writer) => writer.document(record, &mut Losses::default()),
            Content::SchemaOrg => {
                format!(
                    "{:#}\n",
                    schema_org::document(&Summary::of(&record.set), Some(site.today()))
                )
            }
        }
    }
}

/// A record in the fifteen elements.
pub(crate) fn simple_dc(record: &Record) -> Record {
    let mut records = Crosswalk::SimpleDc
        .apply(record, &mut Losses::default())
        .into_iter();
    records.next().unwrap_or_else(|| record.clone())
}
