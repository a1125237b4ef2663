//! The XML namespaces that the readers know.

use offprint_vocab::{dc, dcterms};

pub(crate) const DCDS: &str = "http://purl.org/dc/xmlns/2008/09/01/dc-ds-xml/";
pub(crate) const EPDCX: &str = "http://purl.org/eprint/epdcx/2006-11-16/";
pub(super) const OAI: &str = "http://www.openarchives.org/OAI/2.0/";
pub(crate) const OAI_DC: &str = "http://www.openarchives.org/OAI/2.0/oai_dc/";
pub(super) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(super) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(super) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// The namespace that a prefix nearly always stands for.
pub(super) fn usual(prefix: &str) -> Option<&'static str> {
    Some(match prefix {
        "dcds" => DCDS,
        "edm" => "http://www.europeana.eu/schemas/edm/",
        "epdcx" => EPDCX,
        "mets" => "http://www.loc.gov/METS/",
        "oai" => OAI,
        "oai_dc" => OAI_DC,
        "oai_qdc" => "http://worldcat.org/xmlschemas/qdc-1.0/",
        "xlink" => "http://www.w3.org/1999/xlink",
        "xs" | "xsd" => "http://www.w3.org/2001/XMLSchema",
        "xsi" => XSI,
        other => return offprint_vocab::namespace(other),
    })
}

/// The Dublin Core namespace that `namespace` is, or is a slip for.
pub(super) fn dublin_core(namespace: &str) -> Option<&'static str> {
    let path = namespace
        .strip_prefix("http")?
        .trim_start_matches('s')
        .strip_prefix("://purl.org/")?;
    let path = path.trim_end_matches(['/', '#']);
    let is = |known: &str| path.eq_ignore_ascii_case(known);
    if is("dc/elements/1.1") || is("dc/elements/1.0") {
        Some(dc::NS)
    } else {
        is("dc/terms").then_some(dcterms::NS)
    }
}

/// Formats that are not read: a part of the namespace, a telling element, and the name.
const FORMATS: &[(&str, &str, &str)] = &[
    ("loc.gov/MARC21", "leader", "MARCXML"),
    ("crossref.org/", "doi_batch", "Crossref XML"),
    ("arxiv.org/OAI/", "", "arXiv's own format"),
    ("tei-c.org/", "TEI", "TEI"),
    ("jats.nlm.nih.gov", "article-meta", "JATS"),
    ("isbn:1-931666-22-9", "ead", "EAD"),
    ("mpeg21:2002:02-DIDL-NS", "DIDL", "MPEG-21 DIDL"),
    (
        "schemas-microsoft-com:office:spreadsheet",
        "",
        "an Excel 2003 XML spreadsheet",
    ),
    ("opendocument:xmlns:office", "", "an OpenDocument file"),
    ("w3.org/1999/xhtml", "html", "HTML"),
];

/// The name of an element.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub(super) namespace: &'a str,
    pub(super) local: &'a str,
}

/// An element that holds a record, or several.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Container {
    OaiRecord,
    /// An element made to hold Dublin Core properties. Any other may hold them too.
    Flat,
    /// The root element of the syntax with this index in the scope.
    Root(usize),
}

impl Name<'_> {
    /// Whether it may belong to OAI-PMH, whose namespace is often lost with the envelope.
    pub(super) fn is_oai(self) -> bool {
        self.namespace.is_empty()
            || self
                .namespace
                .trim_end_matches('/')
                .ends_with("openarchives.org/OAI/2.0")
    }

    pub(super) fn is_description_set(self) -> bool {
        self.local == "descriptionSet"
    }

    pub(super) fn is_escidoc(self) -> bool {
        self.namespace.contains("escidoc")
    }

    /// Whether it states a Dublin Core property, which makes its parent a record.
    pub(super) fn is_property(self) -> bool {
        // A wrapper falls into the namespace where that is the default one.
        const WRAPPERS: [&str; 8] = [
            "dc",
            "dublinCore",
            "metadata",
            "qualifieddc",
            "record",
            "records",
            "resource",
            "simpledc",
        ];
        dublin_core(self.namespace).is_some()
            && !WRAPPERS
                .iter()
                .any(|wrapper| wrapper.eq_ignore_ascii_case(self.local))
    }

    /// Whether it is the part of a METS document that is about the files and not the work.
    pub(super) fn is_administrative(self) -> bool {
        self.local == "amdSec"
    }

    /// Whether it is in the namespace of a format that is not read. Some of those borrow a few Dublin
    /// Core elements, which make no record.
    pub(super) fn is_foreign(self) -> bool {
        FORMATS
            .iter()
            .any(|(namespace, ..)| self.namespace.contains(namespace))
    }

    /// The name of a metadata format that it belongs to and that is not read.
    pub(super) fn foreign_format(self) -> Option<&'static str> {
        let matches = |(namespace, local, _): &&(&str, &str, &str)| {
            self.namespace.contains(namespace) || self.local.eq_ignore_ascii_case(local)
        };
        FORMATS.iter().find(matches).map(|(_, _, name)| *name)
    }
}
