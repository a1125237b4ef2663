//! What `convert --as schema-org` writes with.

use std::io::{self, Write};

use offprint_crosswalk::summary::schema_org::convert;
use offprint_model::Record;
use offprint_rdf::{self as rdf, RdfSyntax};
use offprint_syntax::Losses;

use crate::target::Target;

/// JSON-LD as search engines read it: one object, or an array of them for several records.
pub(crate) struct Tree;

pub(crate) struct Objects {
    out: Box<dyn Write + Send>,
    /// The latest object, which waits until it is known whether another follows.
    held: Option<String>,
    is_array: bool,
}

impl Target for Tree {
    type Rendered = String;
    type Stream = Objects;

    fn render(&self, record: &Record, losses: &mut Losses) -> String {
        format!("{:#}", convert(&record.set, losses))
    }

    fn open(&self, out: Box<dyn Write + Send>) -> Objects {
        Objects {
            out,
            held: None,
            is_array: false,
        }
    }

    fn write(stream: &mut Objects, record: String) -> io::Result<()> {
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

    fn finish(mut stream: Objects) -> io::Result<Losses> {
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
pub(crate) struct Triples(pub(crate) rdf::Writer);

impl Target for Triples {
    type Rendered = rdf::Rendered;
    type Stream = <rdf::Writer as Target>::Stream;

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

    fn open(&self, out: Box<dyn Write + Send>) -> Self::Stream {
        self.0.open(out)
    }

    fn write(stream: &mut Self::Stream, record: rdf::Rendered) -> io::Result<()> {
        stream.write(record)
    }

    fn finish(stream: Self::Stream) -> io::Result<Losses> {
        <rdf::Writer as Target>::finish(stream)
    }
}
