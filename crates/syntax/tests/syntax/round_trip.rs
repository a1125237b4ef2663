//! Random description sets come back from each syntax as they went in, or the loss is counted.

use std::sync::Arc;

use fastrand::Rng;
use offprint_model::{
    Description, DescriptionSet, Entry, Header, NonLiteral, Record, Source, Statement, Text, Value,
    ValueString,
};
use offprint_rdf::{Mapping, RdfSyntax};
use offprint_syntax::{Losses, Writer};

use crate::support::read;

const SEEDS: u64 = 400;
/// What means something in one syntax or another.
const MARKS: &[&str] = &[
    " ",
    "  ",
    "\n",
    "\r\n",
    "\r",
    "\n\n",
    "\t",
    "\"",
    "\"\"\"",
    "'",
    "\\",
    "\\n",
    "(",
    ")",
    "#",
    "<",
    ">",
    "&",
    "&amp;",
    "]]>",
    "<!--",
    "<b>x</b>",
    "@prefix",
    "ValueString ( ",
    "http://a.example/",
    "\u{a0}",
    "\u{85}",
    "\u{2028}",
    "\u{feff}",
    "word",
    "é",
    "🌊",
];
const XML_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral";
/// Properties that SWAP defines as literal, as non-literal, and not at all.
const LITERAL: &str = "http://purl.org/dc/elements/1.1/title";
const NON_LITERAL: &str = "http://purl.org/dc/elements/1.1/subject";
const OTHER: &str = "http://other.example/terms#p";

/// What a syntax can hold.
#[derive(Clone, Copy)]
struct Capabilities {
    /// Characters that XML cannot hold.
    controls: bool,
    /// URIs, ids and language tags that are none.
    faults: bool,
    /// Literals and lone strings on any property.
    kinds: bool,
}

struct Generator(Rng, Capabilities);

impl Generator {
    fn text(&mut self) -> String {
        let mut text = String::new();
        for _ in 0..self.0.usize(..6) {
            match self.0.u8(..8) {
                0 => text.push(self.0.char(..)),
                1 => text.push(self.0.char('\0'..'\u{a0}')),
                _ => text.push_str(MARKS[self.0.usize(..MARKS.len())]),
            }
        }
        text.retain(|c| {
            self.1.controls || matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
        });
        text
    }

    /// One of a few names, so that links meet and make cycles.
    fn name(&mut self, stem: &str) -> Option<Text> {
        match self.0.u8(..6) {
            0 if self.1.faults => Some(format!("x{}", self.text()).into()),
            0..3 => Some(format!("{stem}{}", self.0.u8(..4)).into()),
            _ => None,
        }
    }

    fn string(&mut self) -> ValueString {
        let mut string = ValueString::new(self.text());
        match self.0.u8(..5) {
            0 | 1 => string.language = self.name("en-x-a"),
            2 => string.scheme = self.name("http://purl.org/dc/terms/S"),
            3 if self.1.faults => string.scheme = Some(XML_LITERAL.into()),
            _ => {}
        }
        string
    }

    fn statement(&mut self, ids: &[Text]) -> Statement {
        let any = [LITERAL, NON_LITERAL, OTHER][self.0.usize(..3)];
        if self.0.bool() {
            return Statement::new(
                if self.1.kinds || any == OTHER {
                    any
                } else {
                    LITERAL
                },
                self.string(),
            );
        }
        let mut value = NonLiteral::default();
        value.uri = self.name("http://a.example/");
        value.reference = if self.1.faults {
            self.name("id")
        } else {
            self.0.choice(ids).filter(|_| value.uri.is_none()).cloned()
        };
        value.scheme = self.name("urn:x:scheme");
        value.strings = (0..self.0.usize(..3)).map(|_| self.string()).collect();
        let is_bare = value.uri.is_none() && value.reference.is_none() && value.scheme.is_none();
        Statement::new(
            if is_bare && !self.1.kinds {
                NON_LITERAL
            } else {
                any
            },
            value,
        )
    }

    fn record(&mut self) -> Record {
        let mut descriptions = vec![Description::default(); self.0.usize(1..5)];
        for (index, description) in descriptions.iter_mut().enumerate() {
            if self.1.faults {
                (description.uri, description.id) =
                    (self.name("http://a.example/"), self.name("id"));
            } else if self.0.bool() {
                description.uri = Some(format!("http://a.example/{index}").into());
            } else {
                description.id = Some(format!("id{index}").into());
            }
        }
        let ids: Vec<_> = descriptions.iter().filter_map(|d| d.id.clone()).collect();
        for description in &mut descriptions {
            description.statements = (0..self.0.usize(1..5))
                .map(|_| self.statement(&ids))
                .collect();
        }
        Record::new(DescriptionSet::new(descriptions), None)
    }
}

fn records(room: Capabilities) -> impl Iterator<Item = Record> {
    (0..SEEDS).map(move |seed| Generator(Rng::with_seed(seed), room).record())
}

#[test]
fn a_set_that_the_syntax_has_room_for_comes_back_the_same() {
    for (writer, room) in [
        (
            Writer::Json,
            Capabilities {
                controls: true,
                faults: true,
                kinds: true,
            },
        ),
        (
            Writer::DcText,
            Capabilities {
                controls: true,
                faults: true,
                kinds: false,
            },
        ),
        (
            Writer::DcDs,
            Capabilities {
                controls: false,
                faults: true,
                kinds: false,
            },
        ),
        (
            Writer::Epdcx,
            Capabilities {
                controls: false,
                faults: false,
                kinds: false,
            },
        ),
    ] {
        for record in records(room) {
            let mut losses = Losses::default();
            let text = writer.document(&record, &mut losses);
            let file = read(&text);
            assert_eq!(file.faults(), [""; 0], "{text}");
            assert!(
                file.records()[0].set == record.set && losses.is_empty(),
                "{text}\n{losses:?}"
            );
        }
    }
}

#[test]
fn any_set_gives_a_file_without_errors_and_a_change_is_counted_as_a_loss() {
    for record in records(Capabilities {
        controls: true,
        faults: true,
        kinds: true,
    }) {
        for writer in [Writer::DcText, Writer::DcDs, Writer::Epdcx, Writer::OaiDc] {
            let mut losses = Losses::default();
            let text = writer.document(&record, &mut losses);
            let file = read(&text);
            assert!(
                file.faults().iter().all(|fault| fault.contains("note")),
                "{text}"
            );
            let strings = |record: &Record| -> Vec<_> {
                let strings = |s: &Statement| {
                    let is_literal = matches!(s.value, Value::Literal(_));
                    (s.property.clone(), is_literal, s.value.strings().to_vec())
                };
                record.set.statements().map(strings).collect()
            };
            let is_same = strings(file.records()[0]) == strings(&record);
            assert!(
                is_same || !losses.is_empty() || writer == Writer::OaiDc,
                "{text}"
            );
        }
    }
}

#[test]
fn several_records_in_one_file_come_back_with_their_headers() {
    let mut all: Vec<_> = records(Capabilities {
        controls: false,
        faults: false,
        kinds: false,
    })
    .take(20)
    .collect();
    for (number, record) in all.iter_mut().enumerate().step_by(2) {
        let mut header = Header::default();
        (header.identifier, header.sets) = (format!("oai:x:<{number}>"), vec!["a&b".to_owned()]);
        record.header = Some(header);
    }
    for writer in [Writer::DcText, Writer::DcDs, Writer::Epdcx, Writer::Json] {
        let mut bytes = Vec::new();
        let mut stream = writer.stream(&mut bytes);
        for record in &all {
            stream
                .write(writer.render(record, &mut Losses::default()))
                .unwrap();
        }
        let losses = stream.finish().unwrap();
        let file = read(&bytes);
        assert!(
            file.records()
                .iter()
                .map(|r| &r.set)
                .eq(all.iter().map(|r| &r.set)),
            "{writer}"
        );
        if writer == Writer::DcText {
            assert!(losses.iter().eq([("", "OAI-PMH headers", 10)]));
        } else {
            assert!(
                file.records()
                    .iter()
                    .map(|r| &r.header)
                    .eq(all.iter().map(|r| &r.header))
            );
        }
    }
}

#[test]
fn through_rdf_a_set_keeps_its_graph() {
    let mapping = Mapping::new().plain();
    let graph = |records: &[&Record]| {
        let mut graph = oxrdf::Graph::new();
        for record in records {
            graph.extend(mapping.map(record).triples().map(|(triple, _)| triple));
        }
        graph.canonicalize(oxrdf::graph::CanonicalizationAlgorithm::Unstable);
        graph
    };
    for record in records(Capabilities {
        controls: true,
        faults: false,
        kinds: true,
    }) {
        for syntax in [RdfSyntax::NQuads, RdfSyntax::TriG] {
            let text = offprint_rdf::Writer::new(syntax, mapping.clone()).document(&record);
            let source = Arc::new(Source::new("file", text.as_str()));
            let entries: Vec<_> = offprint_rdf::read_records(source, syntax).collect();
            let back: Vec<_> = entries.iter().filter_map(Entry::as_record).collect();
            assert!(
                graph(&back) == graph(&[&record]),
                "{text}\n{}",
                graph(&back)
            );
        }
    }
}
