//! From the constructs of DC-Text to a description set.

use std::ops::Range;
use std::sync::Arc;

use offprint_model::{
    Content, Description, DescriptionSet, Representation, Severity, Source, Span, Syntax, Text,
    ValueString,
};

use super::Prefixes;
use super::lexer::Kind;
use super::tree::{self, Construct, Keyword};
use crate::faults::{Collector, Fault, Faults, Reading};
use crate::rules;
use crate::surrogate::WrittenStatement;
use crate::white_space::{self, Folder, LineBreak};

pub(crate) fn read(source: &Arc<Source>, prefixes: &Arc<Prefixes>) -> Reading {
    let prefixes = &super::declare(prefixes, source.text());
    let mut out = Collector::new(source);
    match tree::parse(source.text()) {
        Ok(root) => {
            let set = Reader {
                text: source.text(),
                prefixes,
                start: root.range.start,
                faults: &mut out.faults,
            }
            .set(&root);
            out.record(set, None, Syntax::DcText);
        }
        Err(fault) => out.refuse(fault, None),
    }
    out.finish()
}

struct Reader<'a> {
    text: &'a str,
    prefixes: &'a Prefixes,
    /// Where the description set starts.
    start: usize,
    faults: &'a mut Faults,
}

impl Reader<'_> {
    fn set(mut self, root: &Construct) -> DescriptionSet {
        let mut set = DescriptionSet::default();
        set.span = Span::new(root.range.clone());
        for child in &root.children {
            match child.keyword {
                Some(Keyword::Description) => set.descriptions.push(self.description(child)),
                _ => self.unread(child, root),
            }
        }
        set
    }

    fn description(&mut self, construct: &Construct) -> Description {
        let mut description = Description::default();
        description.span = Span::new(construct.range.clone());
        for child in &construct.children {
            match child.keyword {
                Some(Keyword::ResourceUri) if description.uri.is_none() => {
                    description.uri = Some(self.uri(child));
                }
                Some(Keyword::ResourceId) if description.id.is_none() => {
                    description.id = Some(self.leaf(child, LineBreak::Prose));
                }
                Some(Keyword::Statement) => self.statement(child).read(
                    Syntax::DcText,
                    &mut description.statements,
                    self.faults,
                ),
                _ => self.unread(child, construct),
            }
        }
        description
    }

    fn statement(&mut self, construct: &Construct) -> WrittenStatement {
        let mut written = WrittenStatement {
            range: construct.range.clone(),
            ..WrittenStatement::default()
        };
        let value = &mut written.value;
        for child in &construct.children {
            match child.keyword {
                Some(Keyword::PropertyUri) if written.property.is_none() => {
                    written.property = Some(self.uri(child));
                }
                Some(Keyword::ValueUri) if value.uri.is_none() => value.uri = Some(self.uri(child)),
                Some(Keyword::ValueId) if value.reference.is_none() => {
                    value.reference = Some(self.leaf(child, LineBreak::Prose));
                }
                Some(Keyword::VocabularyEncodingSchemeUri) if value.scheme.is_none() => {
                    value.scheme = Some(self.uri(child));
                }
                Some(keyword @ (Keyword::ValueString | Keyword::LiteralValueString)) => {
                    written.literals += usize::from(keyword == Keyword::LiteralValueString);
                    value.strings.push(self.string(child));
                }
                Some(Keyword::RichRepresentation) => {
                    value.representations.push(self.representation(child));
                }
                _ => self.unread(child, construct),
            }
        }
        written
    }

    fn string(&mut self, construct: &Construct) -> ValueString {
        let mut string = ValueString::new("");
        string.span = Span::new(construct.range.clone());
        for child in &construct.children {
            match child.keyword {
                Some(Keyword::Language) if string.language.is_none() => {
                    string.language = Some(self.leaf(child, LineBreak::Prose));
                }
                Some(Keyword::SyntaxEncodingSchemeUri) if string.scheme.is_none() => {
                    string.scheme = Some(self.uri(child));
                }
                _ => self.unread(child, construct),
            }
        }
        string.text = self.atom(construct, LineBreak::of(string.scheme.as_deref()));
        string
    }

    fn representation(&mut self, construct: &Construct) -> Representation {
        let mut content = construct
            .atom
            .is_some()
            .then(|| Content::Xml(self.atom(construct, LineBreak::Prose)));
        let mut media_type = None;
        for child in &construct.children {
            match child.keyword {
                Some(Keyword::Base64) if content.is_none() => {
                    content = Some(Content::Base64(self.leaf(child, LineBreak::Uri)));
                }
                Some(Keyword::RepresentationUri) if content.is_none() => {
                    content = Some(Content::Uri(self.uri(child)));
                }
                Some(Keyword::MediaType) if media_type.is_none() => {
                    media_type = Some(self.leaf(child, LineBreak::Prose));
                }
                _ => self.unread(child, construct),
            }
        }
        Representation::new(
            content.unwrap_or_else(|| Content::Xml("".into())),
            media_type,
        )
    }

    fn unread(&mut self, construct: &Construct, parent: &Construct) {
        let name = &self.text[construct.name.clone()];
        let outer = &self.text[parent.name.clone()];
        let range = construct.name.clone();
        self.faults.push(match construct.keyword {
            None => Fault::malformed(range, format!("{name} is not a keyword of DC-Text, and is not read"))
                .help("the usual ones are PropertyURI, ValueURI, ValueId, ValueString, LiteralValueString and Language"),
            Some(Keyword::ValueClassUri) => {
                Fault::new(&rules::UNREAD, range, format!("{name} is from a draft that DCMI dropped, and is not read"))
                    .help("state the class with rdf:type in a description of the value")
            }
            Some(_) => Fault::malformed(range, format!("this {name} is one too many for its {outer}, and is not read")),
        });
    }

    /// The content of a construct that holds no others.
    fn leaf(&mut self, construct: &Construct, wrap: LineBreak) -> Text {
        for child in &construct.children {
            self.unread(child, construct);
        }
        self.atom(construct, wrap)
    }

    fn atom(&mut self, construct: &Construct, wrap: LineBreak) -> Text {
        let Some(token) = &construct.atom else {
            let end = construct.range.end - 1;
            return Text::new("", Span::new(end..end));
        };
        match &token.kind {
            Kind::String(inner) | Kind::Uri(inner) => {
                if matches!(token.kind, Kind::String(_)) && inner.start == token.range.start + 1 {
                    self.check_quotes(inner.clone());
                }
                let span = Span::new(white_space::trim(self.text, inner.clone()));
                Text::new(unescape(&self.text[inner.clone()], wrap), span)
            }
            _ => Text::new(
                white_space::fold(&self.text[token.range.clone()]),
                Span::new(token.range.clone()),
            ),
        }
    }

    fn check_quotes(&mut self, range: Range<usize>) {
        let mut is_escaped = false;
        let bare = |at: &usize| {
            let byte = self.text.as_bytes()[*at];
            !std::mem::replace(&mut is_escaped, false) && {
                is_escaped = byte == b'\\';
                byte == b'"'
            }
        };
        let mut quotes = range.filter(bare).peekable();
        if let Some(&first) = quotes.peek() {
            let fault = Fault::new(
                &rules::UNESCAPED,
                first..first + 1,
                "a quote inside a string is not escaped",
            )
            .severity(Severity::Warning)
            .help("write it as \\\"");
            self.faults
                .push(quotes.fold(fault, |fault, at| fault.with_edit(at..at, "\\")));
        }
    }

    fn uri(&mut self, construct: &Construct) -> Text {
        let mut uri = self.leaf(construct, LineBreak::Uri);
        let Some(token) = construct
            .atom
            .as_ref()
            .filter(|token| token.kind == Kind::Word)
        else {
            return uri;
        };
        let Some((prefix, name)) = uri
            .split_once(':')
            .filter(|(_, name)| !name.starts_with("//"))
        else {
            return uri;
        };
        let declared = self.prefixes.get(prefix).map(String::as_str);
        let namespace = declared.or_else(|| offprint_vocab::namespace(prefix));
        if declared.is_none() && !matches!(prefix, "info" | "mailto" | "urn") {
            let range = token.range.start..token.range.start + prefix.len();
            let fault = Fault::new(
                &rules::UNDECLARED_PREFIX,
                range,
                format!("the prefix {prefix} is not declared"),
            );
            let declaration = format!("@prefix {prefix}: <{}> .", namespace.unwrap_or("…"));
            let fault = fault.help(format!("add {declaration} before the description set"));
            self.faults.push_once(if namespace.is_some() {
                let line = declaration + crate::edit::line_end(self.text);
                fault
                    .severity(Severity::Warning)
                    .with_edit(self.start..self.start, line)
            } else {
                fault
            });
        }
        if let Some(namespace) = namespace {
            uri.set([namespace, name].concat());
        }
        uri
    }
}

/// What the text between quotes or angle brackets means. A backslash that starts no escape is text.
fn unescape(mut text: &str, wrap: LineBreak) -> String {
    let mut folder = Folder::default();
    while let Some((before, after)) = text.split_once('\\') {
        folder.push_str(before);
        let code = |digits: usize| {
            let hex = after
                .get(1..=digits)
                .filter(|hex| hex.bytes().all(|b| b.is_ascii_hexdigit()))?;
            Some((
                char::from_u32(u32::from_str_radix(hex, 16).ok()?)?,
                digits + 1,
            ))
        };
        let escape = match after.chars().next() {
            Some('t') => Some(('\t', 1)),
            Some('n') => Some(('\n', 1)),
            Some('r') => Some(('\r', 1)),
            Some('u') => code(4),
            Some('U') => code(8),
            Some(character @ ('\\' | '"' | '>')) => Some((character, 1)),
            _ => None,
        };
        let (character, length) = escape.unwrap_or(('\\', 0));
        folder.push_kept(character);
        text = &after[length..];
    }
    folder.push_str(text);
    folder.finish(wrap)
}
