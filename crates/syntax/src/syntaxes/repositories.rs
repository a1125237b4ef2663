//! The formats of national guidelines, of theses, and of repository and library systems.

use crate::definition::{Definition, Reader};
use crate::xml;

pub(super) const RIOXX: Definition = Definition {
    name: "rioxx",
    title: "RIOXX",
    extensions: &["xml"],
    coverage: "Versions 2 and 3",
    reader: Reader::Xml(xml::extended::RIOXX),
    output: None,
};

pub(super) const ETD_MS: Definition = Definition {
    name: "etd-ms",
    title: "ETD-MS",
    extensions: &["xml"],
    coverage: "Versions 1.0 and 1.1",
    reader: Reader::Xml(xml::extended::ETD_MS),
    output: None,
};

pub(super) const UKETD: Definition = Definition {
    name: "uketd",
    title: "UKETD_DC",
    extensions: &["xml"],
    coverage: "Either namespace",
    reader: Reader::Xml(xml::extended::UKETD),
    output: None,
};

pub(super) const XOAI: Definition = Definition {
    name: "xoai",
    title: "DSpace xoai",
    extensions: &["xml"],
    coverage: "With its files",
    reader: Reader::Xml(xml::xoai::SYNTAX),
    output: None,
};

pub(super) const EPRINTS: Definition = Definition {
    name: "eprints",
    title: "EPrints XML",
    extensions: &["xml"],
    coverage: "With its documents",
    reader: Reader::Xml(xml::eprints::SYNTAX),
    output: None,
};

pub(super) const MODS: Definition = Definition {
    name: "mods",
    title: "MODS",
    extensions: &["xml"],
    coverage: "Versions 3.0 to 3.8",
    reader: Reader::Xml(xml::mods::SYNTAX),
    output: None,
};
