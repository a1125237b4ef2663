//! The syntaxes that repository software exports, Offprint's own among them.

use crate::definition::{Definition, Detection, Download, Framing, Output, Reader};
use crate::{json, table, xml};

pub(super) const ESCIDOC: Definition = Definition {
    name: "escidoc",
    title: "eSciDoc file records",
    extensions: &["xml"],
    coverage: "Bare, or in items and search responses",
    reader: Reader::Xml(xml::ESCIDOC),
    output: None,
};

pub(super) const DSPACE: Definition = Definition {
    name: "dspace",
    title: "DSpace XML",
    extensions: &["xml"],
    coverage: "`dublin_core.xml`, archive folders, DIM",
    reader: Reader::Xml(xml::DSPACE),
    output: None,
};

pub(super) const CSV: Definition = Definition {
    name: "csv",
    title: "Tables in text",
    extensions: &["csv", "tsv"],
    coverage: "With commas, semicolons or tabs",
    reader: Reader::Text {
        detection: Detection::Resemblance(table::starts),
        splitter: || Box::<table::Splitter>::default(),
        is_fixable: false,
    },
    output: None,
};

pub(super) const XLSX: Definition = Definition {
    name: "xlsx",
    title: "Excel workbooks",
    extensions: &["xlsx"],
    coverage: "Every sheet",
    reader: Reader::Binary {
        magic: b"PK\x03\x04",
        pieces: table::workbook_pieces,
    },
    output: None,
};

pub(super) const JSON: Definition = Definition {
    name: "json",
    title: "JSON",
    extensions: &["json", "jsonl"],
    coverage: "Offprint's own",
    reader: Reader::Text {
        detection: Detection::OtherJson,
        splitter: || Box::<json::Splitter>::default(),
        is_fixable: false,
    },
    output: Some(Output {
        render: |set, header, _| json::write(set, header),
        framing: Framing::JSON,
        download: Download {
            label: "JSON",
            suffix: "json",
            media_type: "application/json",
            profile: Some("urn:offprint:json"),
            rank: 50,
        },
    }),
};
