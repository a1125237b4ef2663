//! The syntaxes that records are written in.

use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use offprint_model::{DescriptionSet, Header, Record, Syntax};

use crate::xml::writer as xml;
use crate::{Losses, dctext, json};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// A writer of one of the record syntaxes. What it writes, [`read`](crate::read) reads back.
///
/// Records can be rendered on any thread, and then written to a [`Stream`] in their order.
///
/// ```
/// use offprint_model::{Description, DescriptionSet, Statement};
/// use offprint_syntax::{Losses, Writer};
///
/// let mut work = Description::default();
/// work.statements.push(Statement::literal("http://purl.org/dc/elements/1.1/title", "On tides"));
/// work.statements.push(Statement::literal("http://purl.org/ontology/bibo/volume", "4"));
/// let mut losses = Losses::default();
/// let xml = Writer::OaiDc.element(&DescriptionSet::new(vec![work]), &mut losses);
/// assert!(xml.contains("<dc:title>On tides</dc:title>"));
/// assert!(losses.iter().eq([("http://purl.org/ontology/bibo/volume", "statements", 1)]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Writer {
    /// DC-Text, in the keywords of the 2007 draft.
    DcText,
    /// Eprints DC XML.
    Epdcx,
    /// DC-DS-XML.
    DcDs,
    /// `oai_dc`: the fifteen elements of the main description.
    OaiDc,
    /// Offprint's JSON.
    Json,
}

/// The text of one record, ready for a [`Stream`] of the writer that made it.
#[derive(Clone, Debug)]
pub struct Rendered {
    text: String,
    /// The OAI-PMH header, unless the text holds it.
    header: Option<Header>,
}

impl Writer {
    /// Every writer.
    pub const ALL: &[Self] = &[
        Self::DcText,
        Self::Epdcx,
        Self::DcDs,
        Self::OaiDc,
        Self::Json,
    ];

    /// The name on the command line, the title and the file extension.
    fn names(self) -> [&'static str; 3] {
        match self {
            Self::DcText => ["dctext", "DC-Text", "dctext"],
            Self::Epdcx => ["epdcx", "Eprints DC XML", "xml"],
            Self::DcDs => ["dcds", "DC-DS-XML", "xml"],
            Self::OaiDc => ["oai-dc", "oai_dc", "xml"],
            Self::Json => ["json", "JSON", "json"],
        }
    }

    /// The name on the command line, such as `oai-dc`.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// The usual file extension, without its dot.
    pub fn extension(self) -> &'static str {
        self.names()[2]
    }

    /// A description set alone. In XML it is one element, which declares the namespaces it uses.
    pub fn element(self, set: &DescriptionSet, losses: &mut Losses) -> String {
        match self {
            Self::DcText => dctext::writer::write(set, losses),
            Self::Epdcx => xml::description_set(set, Syntax::Epdcx, losses).text(),
            Self::DcDs => xml::description_set(set, Syntax::DcDs, losses).text(),
            Self::OaiDc => xml::oai_dc(set, losses).text(),
            Self::Json => json::write(set, None),
        }
    }

    /// A file that holds one record. Only JSON has room for its OAI-PMH header.
    pub fn document(self, record: &Record, losses: &mut Losses) -> String {
        let rendered = self.render(record, losses);
        self.alone(&rendered, losses)
    }

    /// The text of one record.
    pub fn render(self, record: &Record, losses: &mut Losses) -> Rendered {
        match (self, record.header.as_ref()) {
            (Self::Json, header) => Rendered {
                text: json::write(&record.set, header),
                header: None,
            },
            (_, header) => Rendered {
                text: self.element(&record.set, losses),
                header: header.cloned(),
            },
        }
    }

    /// A file of any number of records.
    pub fn stream<W: Write>(self, out: W) -> Stream<W> {
        Stream {
            writer: self,
            out,
            first: None,
            is_open: false,
            losses: Losses::default(),
        }
    }

    fn is_xml(self) -> bool {
        self.extension() == "xml"
    }

    fn alone(self, record: &Rendered, losses: &mut Losses) -> String {
        if record.header.is_some() {
            losses.add("", "OAI-PMH headers");
        }
        [
            if self.is_xml() { DECLARATION } else { "" },
            &record.text,
            "\n",
        ]
        .concat()
    }
}

impl fmt::Display for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.names()[1])
    }
}

impl FromStr for Writer {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL
            .iter()
            .copied()
            .find(|writer| writer.name() == name);
        found.ok_or_else(|| "expected dctext, epdcx, dcds, oai-dc or json".to_owned())
    }
}

/// A file that records are added to, one after another.
///
/// A lone record is written as its syntax has it. Several stand in a `<records>` element in XML, in
/// an array in JSON, and one after another in DC-Text.
#[derive(Debug)]
#[must_use = "the file is incomplete until `finish` is called"]
pub struct Stream<W> {
    writer: Writer,
    out: W,
    /// The first record, which is the whole file if no other follows.
    first: Option<Rendered>,
    is_open: bool,
    losses: Losses,
}

impl<W: Write> Stream<W> {
    /// Adds a record.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn write(&mut self, record: Rendered) -> io::Result<()> {
        if let Some(first) = self.first.take() {
            self.open()?;
            self.member(&first)?;
        } else if !self.is_open {
            self.first = Some(record);
            return Ok(());
        }
        self.out.write_all(if self.writer == Writer::Json {
            b",\n"
        } else {
            b"\n\n"
        })?;
        self.member(&record)
    }

    /// Ends the file and flushes it. Returns the count of the headers that found no room in it.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn finish(mut self) -> io::Result<Losses> {
        if let Some(only) = self.first.take() {
            self.out
                .write_all(self.writer.alone(&only, &mut self.losses).as_bytes())?;
        } else {
            self.open()?;
            self.out.write_all(match self.writer {
                Writer::DcText => b"\n",
                Writer::Json => b"\n]\n",
                _ => b"\n</records>\n",
            })?;
        }
        self.out.flush().map(|()| self.losses)
    }

    fn open(&mut self) -> io::Result<()> {
        match self.writer {
            _ if std::mem::replace(&mut self.is_open, true) => Ok(()),
            Writer::DcText => Ok(()),
            Writer::Json => writeln!(self.out, "["),
            _ => writeln!(self.out, "{DECLARATION}<records>"),
        }
    }

    fn member(&mut self, record: &Rendered) -> io::Result<()> {
        let text = match &record.header {
            Some(header) if self.writer.is_xml() => {
                xml::oai_record(header, &record.text, &mut self.losses)
            }
            Some(_) => self.writer.alone(record, &mut self.losses),
            None => return self.out.write_all(record.text.as_bytes()),
        };
        self.out.write_all(text.trim_end().as_bytes())
    }
}
