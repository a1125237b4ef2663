//! The syntaxes that records are written in.

use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use offprint_model::{DescriptionSet, Header, Record};

use crate::definition::{Definition, Download, Framing, Headers, Output, TextOutput};
use crate::format::expected;
use crate::syntaxes::SYNTAXES;
use crate::table::write::{self as table, Table, TableRecord, WriteRows};
use crate::xml::writer as xml;
use crate::{Losses, Writer};

/// The text of one record, ready for a [`Stream`] of the writer that made it.
#[derive(Clone, Debug)]
pub struct Rendered(Form);

#[derive(Clone, Debug)]
enum Form {
    Text(RecordText),
    Row(TableRecord),
}

#[derive(Clone, Debug)]
struct RecordText {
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

    /// How a server offers what it writes. A table is not offered for one record.
    pub fn download(self) -> Option<Download> {
        match self.output() {
            Output::Text(output) => Some(output.download),
            Output::Table(_) => None,
        }
    }

    /// A description set alone. In XML it is one element, which declares the namespaces it uses.
    /// A workbook is no text, so its writer gives CSV here; only a [`Stream`] writes xlsx.
    pub fn element(self, set: &DescriptionSet, losses: &mut Losses) -> String {
        match self.output() {
            Output::Text(output) => (output.render)(set, None, losses),
            Output::Table(_) => csv_of(TableRecord::of_set(set, false, losses)),
        }
    }

    /// A file that holds one record. Only JSON has room for its OAI-PMH header. The writer of
    /// workbooks gives CSV, as in [`Writer::element`].
    pub fn document(self, record: &Record, losses: &mut Losses) -> String {
        match self.output() {
            Output::Text(output) => output.framing.alone(&output.text(record, losses), losses),
            Output::Table(_) => csv_of(TableRecord::of(record, losses)),
        }
    }

    /// The text of one record.
    pub fn render(self, record: &Record, losses: &mut Losses) -> Rendered {
        Rendered(match self.output() {
            Output::Text(output) => Form::Text(output.text(record, losses)),
            Output::Table(_) => Form::Row(TableRecord::of(record, losses)),
        })
    }

    /// A file of any number of records.
    pub fn stream<W: Write>(self, out: W) -> Stream<W> {
        let file = match self.output() {
            Output::Text(output) => File::Text(TextFile::new(&output.framing)),
            Output::Table(write) => File::Table(Table::new(), *write),
        };
        Stream { out, file }
    }
}

/// A record that is an XML element already, for an [`xml_stream`].
pub fn xml_record(text: String, header: Option<Header>) -> Rendered {
    Rendered(Form::Text(RecordText { text, header }))
}

/// A file of any number of XML elements, framed as those of a [`Writer`] are.
pub fn xml_stream<W: Write>(out: W) -> Stream<W> {
    let file = File::Text(TextFile::new(&Framing::XML));
    Stream { out, file }
}

fn csv_of(record: TableRecord) -> String {
    let mut text = Vec::new();
    let mut whole = Table::new();
    let written = whole
        .add(record)
        .and_then(|()| whole.finish(table::csv, &mut text));
    written.expect("one row can be written");
    String::from_utf8_lossy(&text).into_owned()
}

impl TextOutput {
    fn text(&self, record: &Record, losses: &mut Losses) -> RecordText {
        let is_inside = self.framing.headers == Headers::Inside;
        RecordText {
            text: (self.render)(
                &record.set,
                record.header.as_ref().filter(|_| is_inside),
                losses,
            ),
            header: record.header.clone().filter(|_| !is_inside),
        }
    }
}

impl Framing {
    fn alone(&self, record: &RecordText, losses: &mut Losses) -> String {
        if record.header.is_some() {
            losses.add("", "OAI-PMH headers");
        }
        [self.declaration, &record.text, "\n"].concat()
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
/// an array in JSON, and one after another in DC-Text. A table is written when it is finished.
#[derive(Debug)]
#[must_use = "the file is incomplete until `finish` is called"]
pub struct Stream<W> {
    out: W,
    file: File,
}

#[derive(Debug)]
enum File {
    Text(TextFile),
    Table(Table, WriteRows),
}

impl<W: Write> Stream<W> {
    /// Adds a record.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn write(&mut self, record: Rendered) -> io::Result<()> {
        match (&mut self.file, record.0) {
            (File::Text(file), Form::Text(text)) => file.add(text, &mut self.out),
            (File::Table(table, _), Form::Row(row)) => table.add(row),
            _ => Err(io::Error::other(
                "the record was rendered for another syntax",
            )),
        }
    }

    /// Ends the file and flushes it. Returns the count of the headers that found no room in it.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn finish(mut self) -> io::Result<Losses> {
        let losses = match self.file {
            File::Text(file) => file.finish(&mut self.out)?,
            File::Table(table, write) => {
                table.finish(write, &mut self.out)?;
                Losses::default()
            }
        };
        self.out.flush().map(|()| losses)
    }
}

#[derive(Debug)]
struct TextFile {
    framing: &'static Framing,
    /// The first record, which is the whole file if no other follows.
    first: Option<RecordText>,
    is_open: bool,
    losses: Losses,
}

impl TextFile {
    fn new(framing: &'static Framing) -> Self {
        Self {
            framing,
            first: None,
            is_open: false,
            losses: Losses::default(),
        }
    }

    fn add(&mut self, record: RecordText, out: &mut dyn Write) -> io::Result<()> {
        if let Some(first) = self.first.take() {
            self.open(out)?;
            self.member(&first, out)?;
        } else if !self.is_open {
            self.first = Some(record);
            return Ok(());
        }
        out.write_all(self.framing.separator.as_bytes())?;
        self.member(&record, out)
    }

    fn finish(mut self, out: &mut dyn Write) -> io::Result<Losses> {
        if let Some(only) = self.first.take() {
            out.write_all(self.framing.alone(&only, &mut self.losses).as_bytes())?;
        } else {
            self.open(out)?;
            out.write_all(self.framing.close.as_bytes())?;
        }
        Ok(self.losses)
    }

    fn open(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if std::mem::replace(&mut self.is_open, true) {
            return Ok(());
        }
        write!(out, "{}{}", self.framing.declaration, self.framing.open)
    }

    fn member(&mut self, record: &RecordText, out: &mut dyn Write) -> io::Result<()> {
        let text = match &record.header {
            Some(header) if self.framing.headers == Headers::Around => {
                xml::oai_record(header, &record.text, &mut self.losses)
            }
            Some(_) => self.framing.alone(record, &mut self.losses),
            None => return out.write_all(record.text.as_bytes()),
        };
        out.write_all(text.trim_end().as_bytes())
    }
}
