//! The formats in which a record can be fetched.

use std::sync::LazyLock;

use offprint_crosswalk::Crosswalk;
use offprint_crosswalk::citation::{CitationFormat, Reference};
use offprint_crosswalk::summary::{Summary, schema_org};
use offprint_model::Record;
use offprint_rdf::RdfSyntax;
use offprint_syntax::{Losses, Writer};

use crate::Site;
use crate::links::Host;
use crate::mailboxes::hidden_in;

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
    Citation(CitationFormat),
}

/// How many syntaxes of RDF a static site has. The citations follow them, and it has those too.
const STATIC_RDF: usize = 2;

/// The formats, in the order in which negotiation prefers them.
static DOWNLOADS: LazyLock<Vec<Download>> = LazyLock::new(|| {
    let mut graphs = RdfSyntax::ALL.to_vec();
    // The syntaxes that abbreviate come before those of lines and datasets.
    graphs.sort_by_key(|syntax| {
        !matches!(
            syntax,
            RdfSyntax::Turtle | RdfSyntax::JsonLd | RdfSyntax::RdfXml
        )
    });
    let mut writers = Writer::ALL.to_vec();
    writers.sort_by_key(|writer| writer.download().map(|download| download.rank));

    let mut downloads: Vec<_> = graphs.into_iter().map(Download::of_rdf).collect();
    let citations = CitationFormat::ALL
        .iter()
        .copied()
        .map(Download::of_citation);
    downloads.splice(STATIC_RDF..STATIC_RDF, citations);
    downloads.push(Download {
        label: "schema.org",
        extension: "schema.jsonld",
        media_type: "application/ld+json",
        profile: Some("https://schema.org/"),
        content: Content::SchemaOrg,
    });
    downloads.extend(writers.into_iter().filter_map(Download::of_writer));
    downloads
});

impl Download {
    fn of_rdf(syntax: RdfSyntax) -> Self {
        Self {
            label: syntax.title(),
            extension: syntax.extension(),
            media_type: syntax.media_type(),
            profile: None,
            content: Content::Rdf(syntax),
        }
    }

    fn of_citation(format: CitationFormat) -> Self {
        Self {
            label: format.title(),
            extension: format.extension(),
            media_type: format.media_type(),
            profile: None,
            content: Content::Citation(format),
        }
    }

    fn of_writer(writer: Writer) -> Option<Self> {
        let download = writer.download()?;
        Some(Self {
            label: download.label,
            extension: download.suffix,
            media_type: download.media_type,
            profile: download.profile,
            content: Content::Record(writer),
        })
    }

    /// The formats that a host offers.
    pub(crate) fn all(host: Host) -> &'static [Self] {
        if host == Host::Static {
            &DOWNLOADS[..STATIC_RDF + CitationFormat::ALL.len()]
        } else {
            &DOWNLOADS
        }
    }

    pub(crate) fn is_citation(&self) -> bool {
        matches!(self.content, Content::Citation(_))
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
            Content::Citation(format) => {
                let set = hidden_in(record.set.clone());
                reference(&Summary::of(&set), &offprint_rdf::slug(&record.id), site)
                    .document(format)
            }
            Content::SchemaOrg => {
                format!(
                    "{:#}\n",
                    schema_org::document(&Summary::of(&record.set), Some(site.today()))
                )
            }
        }
    }
}

/// The reference to a work, with the address of its page here if it has no other.
pub(crate) fn reference(work: &Summary<'_>, slug: &str, site: &Site) -> Reference {
    Reference::of(work, site.today()).or_url(format!("{}{}", site.base, Host::Server.record(slug)))
}

/// A record in the fifteen elements.
pub(crate) fn simple_dc(record: &Record) -> Record {
    let mut records = Crosswalk::SimpleDc
        .apply(record, &mut Losses::default())
        .into_iter();
    records.next().unwrap_or_else(|| record.clone())
}
