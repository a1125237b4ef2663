//! The syntaxes that records are written in.

use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use offprint_model::{DescriptionSet, Header, Record};

use crate::definition::{Definition, Download, Framing, Headers, Output};
use crate::format::expected;
use crate::syntaxes::SYNTAXES;
use crate::xml::writer as xml;
use crate::{Losses, Writer};

/// The text of one record, ready for a [`Stream`] of the writer that made it.
#[derive(Clone, Debug)]
pub struct Rendered {
    text: String,
    /// The OAI-PMH header, unless the text holds it.
    header: Option<Header>,
}

impl Writer {
    fn definition(self) -> &'static Definition {
        let row = SYNTAXES.iter().find(|row| row.writer == Some(self));
        row.expect("the table makes each writer").definition
    }

    fn output(self) -> &'static Output {
        self.definition()
            .output
            .as_ref()
            .expect("a syntax with a writer has an output")
    }

    /// The name on the command line, such as `oai-dc`.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The usual file extension, without its dot.
    pub fn extension(self) -> &'static str {
        self.definition().extensions[0]
    }

    /// How a server offers what it writes.
    pub fn download(self) -> Download {
        self.output().download
    }

    /// A description set alone. In XML it is one element, which declares the namespaces it uses.
    pub fn element(self, set: &DescriptionSet, losses: &mut Losses) -> String {
        (self.output().render)(set, None, losses)
    }

    /// A file that holds one record. Only JSON has room for its OAI-PMH header.
    pub fn document(self, record: &Record, losses: &mut Losses) -> String {
        let rendered = self.render(record, losses);
        self.alone(&rendered, losses)
    }

    /// The text of one record.
    pub fn render(self, record: &Record, losses: &mut Losses) -> Rendered {
        let output = self.output();
        if output.framing.headers == Headers::Inside {
            let text = (output.render)(&record.set, record.header.as_ref(), losses);
            return Rendered { text, header: None };
        }
        Rendered {
            text: self.element(&record.set, losses),
            header: record.header.clone(),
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

    fn framing(self) -> &'static Framing {
        &self.output().framing
    }

    fn alone(self, record: &Rendered, losses: &mut Losses) -> String {
        if record.header.is_some() {
            losses.add("", "OAI-PMH headers");
        }
        [self.framing().declaration, &record.text, "\n"].concat()
    }
}

impl fmt::Display for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.definition().title)
    }
}

impl FromStr for Writer {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL
            .iter()
            .copied()
            .find(|writer| writer.name() == name);
        found.ok_or_else(|| expected(Self::ALL.iter().map(|writer| writer.name())))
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
        self.out
            .write_all(self.writer.framing().separator.as_bytes())?;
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
            self.out.write_all(self.writer.framing().close.as_bytes())?;
        }
        self.out.flush().map(|()| self.losses)
    }

    fn open(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.is_open, true) {
            return Ok(());
        }
        let framing = self.writer.framing();
        write!(self.out, "{}{}", framing.declaration, framing.open)
    }

    fn member(&mut self, record: &Rendered) -> io::Result<()> {
        let text = match &record.header {
            Some(header) if self.writer.framing().headers == Headers::Around => {
                xml::oai_record(header, &record.text, &mut self.losses)
            }
            Some(_) => self.writer.alone(record, &mut self.losses),
            None => return self.out.write_all(record.text.as_bytes()),
        };
        self.out.write_all(text.trim_end().as_bytes())
    }
}
