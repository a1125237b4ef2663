//! The syntaxes that were made for Dublin Core.

use offprint_model::Syntax;

use crate::definition::{Definition, Detection, Download, Framing, Output, Reader};
use crate::xml::namespaces;
use crate::{dctext, xml};

pub(super) const DC_TEXT: Definition = Definition {
    name: "dctext",
    title: "DC-Text",
    extensions: &["dctext"],
    coverage: "Every draft's keywords",
    reader: Reader::Text {
        detection: Detection::Signature(dctext::starts),
        splitter: || Box::<dctext::Splitter>::default(),
        is_fixable: true,
    },
    output: Some(Output {
        render: |set, _, losses| dctext::writer::write(set, losses),
        framing: Framing::TEXT,
        download: Download {
            label: "DC-Text",
            suffix: "dctext",
            media_type: "text/plain",
            profile: None,
            rank: 40,
        },
    }),
};

pub(super) const EPRINTS_DC: Definition = Definition {
    name: "epdcx",
    title: "Eprints DC XML",
    extensions: &["xml"],
    coverage: "Bare, or in METS, a SWORD zip or OAI-PMH",
    reader: Reader::Xml(xml::EPRINTS_DC),
    output: Some(Output {
        render: |set, _, losses| xml::writer::description_set(set, Syntax::Epdcx, losses).text(),
        framing: Framing::XML,
        download: Download {
            label: "Eprints DC XML",
            suffix: "epdcx.xml",
            media_type: "application/xml",
            profile: Some(namespaces::EPDCX),
            rank: 20,
        },
    }),
};

pub(super) const DC_DS: Definition = Definition {
    name: "dcds",
    title: "DC-DS-XML",
    extensions: &["xml"],
    coverage: "Also its 2008 draft",
    reader: Reader::Xml(xml::DC_DS),
    output: Some(Output {
        render: |set, _, losses| xml::writer::description_set(set, Syntax::DcDs, losses).text(),
        framing: Framing::XML,
        download: Download {
            label: "DC-DS-XML",
            suffix: "dcds.xml",
            media_type: "application/xml",
            profile: Some(namespaces::DCDS),
            rank: 10,
        },
    }),
};

pub(super) const OAI_DC: Definition = Definition {
    name: "oai-dc",
    title: "oai_dc",
    extensions: &["xml"],
    coverage: "Simple and qualified Dublin Core XML, under any wrapper",
    reader: Reader::FlatXml,
    output: Some(Output {
        render: |set, _, losses| xml::writer::oai_dc(set, losses).text(),
        framing: Framing::XML,
        download: Download {
            label: "Simple DC",
            suffix: "oai-dc.xml",
            media_type: "application/xml",
            profile: Some(namespaces::OAI_DC),
            rank: 30,
        },
    }),
};
