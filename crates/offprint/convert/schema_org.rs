//! Writers of schema.org.

use std::io::{self, Write};

use offprint_crosswalk::summary::schema_org::convert;
use offprint_model::Record;
use offprint_rdf::{self as rdf, RdfSyntax};
use offprint_syntax::Losses;

use super::target::Target;

/// JSON-LD as search engines read it: one object, or an array of them for several records.
pub(super) struct JsonLd;

pub(super) struct Objects<W> {
    out: W,
    /// The latest object, which waits until it is known whether another follows.
    held: Option<String>,
    is_array: bool,
}

impl Target for JsonLd {
    type Rendered = String;
    type Stream<W: Write> = Objects<W>;

    fn render(&self, record: &Record, losses: &mut Losses) -> String {
        format!("{:#}", convert(&record.set, losses))
    }

    fn open<W: Write>(&self, out: W) -> Objects<W> {
        Objects {
            out,
            held: None,
            is_array: false,
        }
    }

    fn write<W: Write>(stream: &mut Objects<W>, record: String) -> io::Result<()> {
        let Some(previous) = stream.held.replace(record) else {
            return Ok(());
        };
        let start = if std::mem::replace(&mut stream.is_array, true) {
            ""
        } else {
            "[\n"
        };
        writeln!(stream.out, "{start}{previous},")
    }

    fn finish<W: Write>(mut stream: Objects<W>) -> io::Result<Losses> {
        let end = if stream.is_array { "\n]" } else { "" };
        writeln!(
            stream.out,
            "{}{end}",
            stream.held.as_deref().unwrap_or("[]")
        )?;
        stream.out.flush().map(|()| Losses::default())
    }
}

/// The triples of that JSON-LD, in another syntax of RDF.
pub(super) struct Triples(pub(super) rdf::Writer);

impl Target for Triples {
    type Rendered = rdf::Rendered;
    type Stream<W: Write> = rdf::Stream<W>;

    fn render(&self, record: &Record, losses: &mut Losses) -> rdf::Rendered {
        let (json, mut quads) = (convert(&record.set, losses).to_string(), Vec::new());
        let prefix = format!("r{}-", rdf::slug(&json));
        let parser = rdf::Parser::new(RdfSyntax::JsonLd).with_blank_prefix(&prefix);
        if parser
            .parse(&json, |quad, _| quads.push(quad.into_owned()))
            .is_err()
        {
            losses.add("", "records that are cut short");
        }
        let triples: Vec<_> = quads.iter().map(|quad| quad.as_ref().into()).collect();
        let rendered = self.0.render_triples(&triples);
        rendered
            .losses()
            .for_each(|(property, what)| losses.add(property, what));
        rendered
    }

    fn open<W: Write>(&self, out: W) -> Self::Stream<W> {
        self.0.open(out)
    }

    fn write<W: Write>(stream: &mut Self::Stream<W>, record: rdf::Rendered) -> io::Result<()> {
        stream.write(record)
    }

    fn finish<W: Write>(stream: Self::Stream<W>) -> io::Result<Losses> {
        <rdf::Writer as Target>::finish(stream)
    }
}
