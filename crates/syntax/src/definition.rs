//! All that the rest of Offprint needs to know about one syntax.

use std::io::Read;

use offprint_model::{DescriptionSet, Header};

use crate::Losses;
use crate::piece::{Piece, Split};
use crate::xml::XmlSyntax;

/// One syntax.
pub(crate) struct Definition {
    /// The name that `--from` and `--to` take.
    pub(crate) name: &'static str,
    /// The name in messages and in the manual.
    pub(crate) title: &'static str,
    /// The extensions of its files, the usual one first. `--from` takes them too.
    pub(crate) extensions: &'static [&'static str],
    /// What the manual says is read of it.
    pub(crate) coverage: &'static str,
    pub(crate) reader: Reader,
    pub(crate) output: Option<Output>,
}

/// How a syntax is detected, read and patched.
pub(crate) enum Reader {
    /// XML with a root element of its own, under any wrapper.
    Xml(XmlSyntax),
    /// Any other XML that holds Dublin Core properties.
    FlatXml,
    /// Text that a splitter cuts into pieces, whose grammar reads and patches them.
    Text {
        detection: Detection,
        splitter: fn() -> Box<dyn Split>,
        is_fixable: bool,
    },
    /// A file that starts with these four bytes, and is read whole.
    Binary {
        magic: &'static [u8; 4],
        pieces: fn(&str, &mut dyn Read) -> Vec<Piece>,
    },
}

/// How a syntax is known by the start of a text.
pub(crate) enum Detection {
    /// By a test that no other syntax passes.
    Signature(fn(&str) -> bool),
    /// By a test that counts only if neither content nor extension shows another syntax.
    Resemblance(fn(&str) -> bool),
    /// It is the JSON that has no signature and is not JSON-LD.
    OtherJson,
}

/// How a syntax is written.
pub(crate) struct Output {
    /// The text of one record. It is given a header only if the framing is [`Headers::Inside`].
    pub(crate) render: fn(&DescriptionSet, Option<&Header>, &mut Losses) -> String,
    pub(crate) framing: Framing,
    pub(crate) download: Download,
}

/// What stands around the records of a file.
pub(crate) struct Framing {
    /// The start of every file.
    pub(crate) declaration: &'static str,
    /// What stands before, between and after several records.
    pub(crate) open: &'static str,
    pub(crate) separator: &'static str,
    pub(crate) close: &'static str,
    pub(crate) headers: Headers,
}

/// Where the OAI-PMH header of a record is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Headers {
    /// In the text of the record.
    Inside,
    /// In an OAI-PMH `record` around it, if the file has several records.
    Around,
    Nowhere,
}

impl Framing {
    pub(crate) const XML: Self = Self {
        declaration: "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
        open: "<records>\n",
        separator: "\n\n",
        close: "\n</records>\n",
        headers: Headers::Around,
    };
    pub(crate) const JSON: Self = Self {
        declaration: "",
        open: "[\n",
        separator: ",\n",
        close: "\n]\n",
        headers: Headers::Inside,
    };
    pub(crate) const TEXT: Self = Self {
        declaration: "",
        open: "",
        separator: "\n\n",
        close: "\n",
        headers: Headers::Nowhere,
    };
}

/// How a server offers a record in a syntax.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Download {
    /// The text of the link.
    pub label: &'static str,
    /// What follows the record's address and a dot, such as `dcds.xml`.
    pub suffix: &'static str,
    /// The media type.
    pub media_type: &'static str,
    /// The URI that tells it from other syntaxes of the same media type.
    pub profile: Option<&'static str>,
    /// Its place in the list of downloads. Content negotiation prefers the lowest.
    pub rank: u8,
}
