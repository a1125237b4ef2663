//! Records as RDF documents.

mod context;
mod jsonld;
mod lines;
mod outline;
mod rdfxml;
mod stream;
mod turtle;

use offprint_model::Record;
use oxrdf::TripleRef;

pub use context::jsonld_context;
use outline::Outline;
pub use stream::Stream;
pub use turtle::write_turtle;

use crate::{Mapping, RdfSyntax};

/// Writes records in one RDF syntax. The same records always give the same bytes.
///
/// Records can be rendered on any thread, and then written to a [`Stream`] in their order.
///
/// ```
/// use offprint_model::{Description, DescriptionSet, Record, Statement};
/// use offprint_rdf::{Mapping, RdfSyntax, Writer};
///
/// let mut work = Description::about("https://repo.example/12");
/// work.statements.push(Statement::literal("http://purl.org/dc/terms/title", "On tides"));
/// let record = Record::new(DescriptionSet::new(vec![work]), None);
///
/// let turtle = Writer::new(RdfSyntax::Turtle, Mapping::new()).document(&record);
/// assert!(turtle.ends_with("<https://repo.example/12>\n    dcterms:title \"On tides\" .\n"));
/// ```
#[derive(Clone, Debug)]
pub struct Writer {
    syntax: RdfSyntax,
    mapping: Mapping,
}

/// The text of one record, ready for a [`Stream`] of the writer that made it.
#[derive(Clone, Debug, Default)]
pub struct Rendered {
    text: String,
    /// The prefixes or the context entries that the text uses, a bit each.
    uses: u128,
    /// In JSON-LD, the number of objects at the top of the text.
    roots: usize,
    losses: Vec<(String, &'static str)>,
}

impl Rendered {
    /// What the syntax could not carry: the property, and why. Only RDF/XML has such limits.
    pub fn losses(&self) -> impl Iterator<Item = (&str, &'static str)> {
        self.losses
            .iter()
            .map(|(property, why)| (property.as_str(), *why))
    }
}

impl Writer {
    /// A writer of the triples that `mapping` gives.
    pub fn new(syntax: RdfSyntax, mapping: Mapping) -> Self {
        Self { syntax, mapping }
    }

    /// One record as a whole document.
    pub fn document(&self, record: &Record) -> String {
        let mut document = Vec::new();
        let mut stream = self.stream(&mut document);
        // Writing to memory cannot fail.
        _ = stream
            .write(self.render(record))
            .and_then(|()| stream.finish());
        String::from_utf8_lossy(&document).into_owned()
    }

    /// A document of any number of records.
    pub fn stream<W: std::io::Write>(&self, out: W) -> Stream<W> {
        Stream::new(self.syntax, out)
    }

    /// The text of one record.
    pub fn render(&self, record: &Record) -> Rendered {
        let graph = self.mapping.map(record);
        let triples = graph.triples().map(|(triple, _)| triple);
        let set = &record.set;
        let outline = || {
            let first = set.main().into_iter().chain(0..set.descriptions.len());
            Outline::new(triples.clone(), first.map(|index| graph.node(index)))
        };
        match self.syntax {
            RdfSyntax::NTriples => lines::render(triples, None),
            RdfSyntax::NQuads => lines::render(triples, Some(graph.name())),
            RdfSyntax::Turtle => turtle::render(&outline(), None),
            RdfSyntax::TriG => turtle::render(&outline(), Some(graph.name())),
            RdfSyntax::JsonLd => jsonld::render(&outline()),
            RdfSyntax::RdfXml => rdfxml::render(&outline()),
        }
    }

    /// The text of any triples, outside every named graph. The mapping takes no part in it.
    pub fn render_triples(&self, triples: &[TripleRef<'_>]) -> Rendered {
        let outline = || Outline::new(triples.iter().copied(), []);
        match self.syntax {
            RdfSyntax::NTriples | RdfSyntax::NQuads => lines::render(triples.iter().copied(), None),
            RdfSyntax::Turtle | RdfSyntax::TriG => turtle::render(&outline(), None),
            RdfSyntax::JsonLd => jsonld::render(&outline()),
            RdfSyntax::RdfXml => rdfxml::render(&outline()),
        }
    }
}

/// Starts a new line, indented by `width` spaces.
fn new_line(text: &mut String, width: usize) {
    text.push('\n');
    text.extend(std::iter::repeat_n(' ', width));
}
