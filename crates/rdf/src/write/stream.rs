//! What stands before, between and after the records of a document.

use std::io::{self, Write};

use offprint_vocab::PREFIXES;

use super::{Rendered, context, rdfxml, turtle};
use crate::RdfSyntax;

/// A document that records are added to, one after another.
#[derive(Debug)]
#[must_use = "the document is incomplete until `finish` is called"]
pub struct Stream<W> {
    syntax: RdfSyntax,
    out: W,
    records: usize,
    /// The prefixes that have been declared, a bit each.
    declared: u128,
    /// The first record of JSON-LD, which is the whole document if no other follows.
    held: Option<Rendered>,
}

impl<W: Write> Stream<W> {
    pub(super) fn new(syntax: RdfSyntax, out: W) -> Self {
        Self {
            syntax,
            out,
            records: 0,
            declared: 0,
            held: None,
        }
    }

    /// Adds a record.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn write(&mut self, record: Rendered) -> io::Result<()> {
        if record.text.is_empty() {
            return Ok(());
        }
        self.records += 1;
        match self.syntax {
            RdfSyntax::Turtle | RdfSyntax::TriG => {
                let gap = if self.records > 1 { "\n" } else { "" };
                let new = turtle::declarations(PREFIXES, record.uses & !self.declared);
                self.declared |= record.uses;
                write!(self.out, "{gap}{new}")?;
            }
            RdfSyntax::RdfXml if self.records == 1 => {
                self.out.write_all(rdfxml::opening().as_bytes())?;
            }
            RdfSyntax::JsonLd if self.records == 1 => {
                self.held = Some(record);
                return Ok(());
            }
            RdfSyntax::JsonLd => {
                if let Some(first) = self.held.take() {
                    self.open_graph(u128::MAX, &first.text)?;
                }
                self.out.write_all(b",\n")?;
            }
            _ => {}
        }
        self.out.write_all(record.text.as_bytes())
    }

    /// Ends the document and flushes it.
    ///
    /// # Errors
    ///
    /// If the output cannot be written.
    pub fn finish(mut self) -> io::Result<()> {
        match self.syntax {
            RdfSyntax::RdfXml if self.records == 0 => {
                writeln!(self.out, "{}</rdf:RDF>", rdfxml::opening())?;
            }
            RdfSyntax::RdfXml => writeln!(self.out, "</rdf:RDF>")?,
            RdfSyntax::JsonLd => self.finish_jsonld()?,
            _ => {}
        }
        self.out.flush()
    }

    fn finish_jsonld(&mut self) -> io::Result<()> {
        match self.held.take() {
            Some(only) if only.roots == 1 && only.uses != 0 => {
                write!(
                    self.out,
                    "{{\n  \"@context\": {},\n",
                    context::entries(only.uses)
                )?;
                let mut members = only.text.split('\n').skip(1);
                return members.try_for_each(|line| writeln!(self.out, "{}", &line[4..]));
            }
            Some(only) => self.open_graph(only.uses, &only.text)?,
            None if self.records == 0 => return writeln!(self.out, "{{ \"@graph\": [] }}"),
            None => {}
        }
        writeln!(self.out, "\n  ]\n}}")
    }

    fn open_graph(&mut self, uses: u128, first: &str) -> io::Result<()> {
        write!(
            self.out,
            "{{\n  \"@context\": {},\n  \"@graph\": [\n{first}",
            context::entries(uses)
        )
    }
}
