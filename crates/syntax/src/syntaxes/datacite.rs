//! DataCite's formats, and OpenAIRE's, which is built on them.

use crate::datacite::json;
use crate::definition::{Definition, Detection, Reader};
use crate::xml;

pub(super) const OPENAIRE: Definition = Definition {
    name: "openaire",
    title: "OpenAIRE 4",
    extensions: &["xml"],
    coverage: "The format `oai_openaire`",
    reader: Reader::Xml(xml::datacite::OPENAIRE),
    output: None,
};

pub(super) const DATACITE: Definition = Definition {
    name: "datacite",
    title: "DataCite XML",
    extensions: &["xml"],
    coverage: "Kernels 2.2 to 4.7, bare or in `oai_datacite`",
    reader: Reader::Xml(xml::datacite::DATACITE),
    output: None,
};

pub(super) const DATACITE_JSON: Definition = Definition {
    name: "datacite-json",
    title: "DataCite JSON",
    extensions: &["json", "jsonl"],
    coverage: "One record or a list, with or without the envelopes of DataCite's interface",
    reader: Reader::Text {
        detection: Detection::Signature(json::starts),
        splitter: || Box::<json::Splitter>::default(),
        is_fixable: false,
    },
    output: None,
};
