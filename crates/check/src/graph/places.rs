//! Where the triples of a graph stand.

use std::sync::Arc;

use offprint_model::{Excerpt, Location, Source, Span};
use offprint_rdf::Position;
use oxrdf::TripleRef;

/// How many bytes of a term an excerpt shows.
const SHOWN: usize = 240;

/// One of the terms of a triple.
#[derive(Clone, Copy)]
pub(super) enum TermRole {
    Subject,
    Predicate,
    Object,
}

/// The places of all triples, in their order.
#[derive(Clone, Debug, Default)]
pub(super) struct Places {
    /// Those of each text, after the number of its first triple.
    texts: Vec<(usize, Arc<TextPlaces>)>,
    triples: usize,
}

impl Places {
    pub(super) fn append(&mut self, next: &Self) {
        let texts = next.texts.iter();
        self.texts
            .extend(texts.map(|(first, text)| (self.triples + first, Arc::clone(text))));
        self.triples += next.triples;
    }

    pub(super) fn locate(
        &self,
        number: usize,
        triple: TripleRef<'_>,
        role: TermRole,
    ) -> Option<Location> {
        let after = self.texts.partition_point(|(first, _)| *first <= number);
        let (first, text) = self.texts[..after].last()?;
        text.locate(number - first, triple, role)
    }

    /// The names of the files, in their order. Each may come several times.
    pub(super) fn files(&self) -> impl DoubleEndedIterator<Item = &Arc<str>> + ExactSizeIterator {
        self.texts.iter().map(|(_, text)| match &**text {
            TextPlaces::Spans(source, _) => source.file(),
            TextPlaces::Lines(file, _) | TextPlaces::Nowhere(file, _) => file,
        })
    }
}

impl From<TextPlaces> for Places {
    fn from(text: TextPlaces) -> Self {
        Self {
            triples: match &text {
                TextPlaces::Spans(_, spans) => spans.len(),
                TextPlaces::Lines(_, lines) => lines.len(),
                TextPlaces::Nowhere(_, triples) => *triples,
            },
            texts: vec![(0, Arc::new(text))],
        }
    }
}

/// The places of the triples of a file, or of a part of one.
#[derive(Debug)]
pub(super) enum TextPlaces {
    /// The file is kept, with the span of each term.
    Spans(Arc<Source>, Vec<[Span; 3]>),
    /// A large file of lines is not kept, since its text would outweigh the graph.
    Lines(Arc<str>, Box<[Line]>),
    /// So many triples stand in no text.
    Nowhere(Arc<str>, usize),
}

/// The number of a line, and the column of each term on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    number: u32,
    columns: [u32; 3],
}

impl TextPlaces {
    fn locate(&self, number: usize, triple: TripleRef<'_>, role: TermRole) -> Option<Location> {
        match self {
            Self::Spans(source, spans) => Some(source.locate(spans.get(number)?[role as usize])),
            Self::Nowhere(..) => None,
            Self::Lines(file, lines) => {
                let line = lines.get(number)?;
                let column = line.columns[role as usize];
                let mut location =
                    Location::at(Arc::clone(file), line.number.into(), column.into());
                location.excerpt = Some(rewritten(triple, role));
                Some(location)
            }
        }
    }
}

/// A triple as a line of N-Triples, which stands in for the line that it was read from.
fn rewritten(triple: TripleRef<'_>, role: TermRole) -> Excerpt {
    let mut terms = [
        triple.subject.to_string(),
        triple.predicate.to_string(),
        triple.object.to_string(),
    ];
    for term in terms.iter_mut().filter(|term| term.len() > SHOWN) {
        term.replace_range(term.floor_char_boundary(SHOWN).., "…");
    }
    let start = terms[..role as usize]
        .iter()
        .map(|term| term.len() + 1)
        .sum();
    Excerpt::new(
        terms.join(" ") + " .",
        start..start + terms[role as usize].len(),
    )
}

/// Notes the places of the triples of one text, as the parser finds them.
pub(super) struct Recorder<'a> {
    source: &'a Arc<Source>,
    /// Absent if the text is not kept.
    spans: Option<Vec<[Span; 3]>>,
    lines: Vec<Line>,
    /// The byte that has been reached, with its line and column.
    at: usize,
    line: u32,
    column: u32,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(source: &'a Arc<Source>, is_whole_file: bool) -> Self {
        let line = u32::try_from(source.first_line()).unwrap_or(u32::MAX);
        Self {
            source,
            spans: is_whole_file.then(Vec::new),
            lines: Vec::new(),
            at: 0,
            line,
            column: 1,
        }
    }

    pub(super) fn record(&mut self, position: &Position) {
        let terms = [&position.subject, &position.predicate, &position.object];
        if let Some(spans) = &mut self.spans {
            return spans.push(terms.map(|range| Span::new(range.clone())));
        }
        let text = self.source.text();
        let columns = terms.map(|term| {
            // Lines end only between statements.
            if term.start == position.subject.start {
                self.pass_line_ends(term.start);
            }
            let passed = &text[std::mem::replace(&mut self.at, term.start)..term.start];
            let characters = if passed.is_ascii() {
                passed.len()
            } else {
                passed.chars().count()
            };
            self.column = self
                .column
                .saturating_add(characters.try_into().unwrap_or(u32::MAX));
            self.column
        });
        self.lines.push(Line {
            number: self.line,
            columns,
        });
    }

    fn pass_line_ends(&mut self, to: usize) {
        let bytes = self.source.text().as_bytes();
        let from = self.at;
        for end in memchr::memchr2_iter(b'\n', b'\r', &bytes[from..to]).map(|at| from + at) {
            if !bytes[end..].starts_with(b"\r\n") {
                (self.at, self.line, self.column) = (end + 1, self.line.saturating_add(1), 1);
            }
        }
    }

    pub(super) fn finish(self) -> Places {
        Places::from(match self.spans {
            Some(spans) => TextPlaces::Spans(Arc::clone(self.source), spans),
            None => TextPlaces::Lines(Arc::clone(self.source.file()), self.lines.into()),
        })
    }
}
