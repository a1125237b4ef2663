//! The nested constructs of DC-Text.

use std::ops::Range;

use offprint_model::limits;

use super::lexer::{Kind, Lexer, Token};
use crate::faults::{Fault, Limit, MOST_NAME_BYTES, MOST_PARTS};
use crate::rules;

/// A keyword, under any of the names that the drafts and the SWAP profile give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    DescriptionSet,
    Description,
    ResourceUri,
    ResourceId,
    Statement,
    PropertyUri,
    ValueUri,
    ValueId,
    ValueClassUri,
    VocabularyEncodingSchemeUri,
    ValueString,
    LiteralValueString,
    Language,
    SyntaxEncodingSchemeUri,
    RichRepresentation,
    Base64,
    RepresentationUri,
    MediaType,
}

impl Keyword {
    /// The keyword that is written so, with or without spaces and in any letter case.
    pub(super) fn of(written: &str) -> Option<Self> {
        let letters = written.chars().filter(|c| !c.is_whitespace()).take(32);
        Some(
            match letters
                .map(|c| c.to_ascii_lowercase())
                .collect::<String>()
                .as_str()
            {
                "descriptionset" => Self::DescriptionSet,
                "description" => Self::Description,
                "resourceuri" => Self::ResourceUri,
                "resourceid" | "descriptionid" => Self::ResourceId,
                "statement" => Self::Statement,
                "propertyuri" => Self::PropertyUri,
                "valueuri" => Self::ValueUri,
                "valueid" | "valueref" | "resourceref" | "descriptionref" => Self::ValueId,
                "valueclassuri" => Self::ValueClassUri,
                "vocabularyencodingschemeuri"
                | "vocabularyencodingscheme"
                | "vocabencschemeuri" => Self::VocabularyEncodingSchemeUri,
                "valuestring" => Self::ValueString,
                "literalvaluestring" => Self::LiteralValueString,
                "language" | "valuestringlanguage" => Self::Language,
                "syntaxencodingschemeuri" | "syntaxencodingscheme" | "syntaxencschemeuri" => {
                    Self::SyntaxEncodingSchemeUri
                }
                "richrepresentation" => Self::RichRepresentation,
                "base64" => Self::Base64,
                "representationuri" => Self::RepresentationUri,
                "mime" | "mimetype" | "mediatype" => Self::MediaType,
                _ => return None,
            },
        )
    }

    /// How many constructs stand around it.
    fn depth(self) -> usize {
        match self {
            Self::DescriptionSet => 0,
            Self::Description => 1,
            Self::ResourceUri | Self::ResourceId | Self::Statement => 2,
            Self::Language
            | Self::SyntaxEncodingSchemeUri
            | Self::Base64
            | Self::RepresentationUri
            | Self::MediaType => 4,
            _ => 3,
        }
    }
}

/// A keyword and what stands in its parentheses.
#[derive(Debug)]
pub(super) struct Construct {
    /// `None` for a word that is no keyword.
    pub(super) keyword: Option<Keyword>,
    pub(super) name: Range<usize>,
    pub(super) range: Range<usize>,
    /// The string, the URI or the words.
    pub(super) atom: Option<Token>,
    pub(super) children: Vec<Construct>,
}

/// Parses prefix declarations and one description set.
pub(super) fn parse(text: &str) -> Result<Construct, Fault> {
    let mut open: Vec<Construct> = Vec::new();
    let mut words: Option<Range<usize>> = None;
    let mut tokens = Lexer::new(text).enumerate();
    while let Some((count, token)) = tokens.next() {
        if count > 4 * MOST_PARTS {
            return Err(Fault::limit(0, Limit::Statements));
        }
        match token.kind {
            Kind::Bad(message) => return Err(Fault::malformed(token.range, message)),
            Kind::Word => {
                words = Some(words.map_or(token.range.start, |w| w.start)..token.range.end);
            }
            Kind::Prefix { uri, .. } if uri.len() > MOST_NAME_BYTES => {
                return Err(Fault::limit(uri.start, Limit::Name));
            }
            Kind::Prefix { .. } if open.is_empty() && words.is_none() => {}
            Kind::Open => {
                let name = words
                    .take()
                    .ok_or_else(|| Fault::malformed(token.range, "this ( follows no keyword"))?;
                open.push(start(text, name, &open)?);
            }
            Kind::Close => {
                let mut done = open.pop().ok_or_else(|| surplus(token.range.clone()))?;
                if let Some(range) = words.take() {
                    set_atom(
                        text,
                        &mut done,
                        Token {
                            kind: Kind::Word,
                            range,
                        },
                    )?;
                }
                done.range.end = token.range.end;
                match (open.last_mut(), tokens.clone().next()) {
                    (Some(parent), _) => parent.children.push(done),
                    (None, None) => return Ok(done),
                    (None, Some((_, next))) if next.kind == Kind::Close => {
                        return Err(surplus(next.range));
                    }
                    (None, Some((_, next))) => {
                        let fault = Fault::malformed(
                            next.range,
                            "text follows the end of the description set",
                        );
                        return Err(fault.help("look for a ) too many before it"));
                    }
                }
            }
            _ => match (open.last_mut(), words.take()) {
                (Some(construct), None) => set_atom(text, construct, token)?,
                (_, Some(words)) => {
                    return Err(Fault::malformed(
                        words.clone(),
                        format!("a ( is missing after {}", &text[words]),
                    ));
                }
                (None, None) => return Err(no_set(token.range)),
            },
        }
    }
    let end = text.trim_end().len();
    Err(match open.last() {
        Some(last) => {
            let message = format!(
                "the text ends before this {} is closed",
                &text[last.name.clone()]
            );
            Fault::new(&rules::TRUNCATED, last.name.clone(), message)
                .help("a ) is missing, or the file is cut off")
        }
        None => no_set(words.unwrap_or(end..end)),
    })
}

fn start(text: &str, name: Range<usize>, open: &[Construct]) -> Result<Construct, Fault> {
    let keyword = Keyword::of(&text[name.clone()]);
    // In `PropertyURI ( dc:title ValueString (`, a name has run into the next keyword.
    let run_into = text[name.clone()]
        .split_once(char::is_whitespace)
        .map(|(_, rest)| rest.trim());
    let run_into = run_into.filter(|rest| {
        keyword.is_none() && Keyword::of(rest).is_some_and(|next| next.depth() < open.len())
    });
    let written = run_into.unwrap_or(&text[name.clone()]);
    match (Keyword::of(written).map(Keyword::depth), open.last()) {
        _ if open.len() == limits::NESTING => Err(Fault::limit(name.start, Limit::Nesting)),
        _ if name.len() > MOST_NAME_BYTES => Err(Fault::limit(name.start, Limit::Name)),
        (depth, None) if depth != Some(0) => Err(no_set(name)),
        (Some(depth), Some(last)) if depth < open.len() => {
            let message = format!(
                "this {} is not closed before the next {written}",
                &text[last.name.clone()]
            );
            Err(Fault::malformed(last.name.clone(), message).help("add the missing )"))
        }
        (Some(depth), Some(last)) if depth > open.len() => {
            let message = format!(
                "{written} cannot stand directly in {}",
                &text[last.name.clone()]
            );
            Err(Fault::malformed(name, message).help("look for a ) too many before it"))
        }
        _ => Ok(Construct {
            keyword,
            range: name.clone(),
            name,
            atom: None,
            children: Vec::new(),
        }),
    }
}

fn set_atom(text: &str, construct: &mut Construct, token: Token) -> Result<(), Fault> {
    let holds_constructs = matches!(
        construct.keyword,
        Some(Keyword::DescriptionSet | Keyword::Description | Keyword::Statement)
    );
    if holds_constructs || construct.atom.is_some() || matches!(token.kind, Kind::Prefix { .. }) {
        let message = format!("this has no place in {}", &text[construct.name.clone()]);
        return Err(Fault::malformed(token.range, message)
            .help("look for a missing keyword, quote or parenthesis"));
    }
    construct.atom = Some(token);
    Ok(())
}

fn surplus(range: Range<usize>) -> Fault {
    Fault::malformed(range, "this ) closes nothing")
        .help("remove it, or look for a missing ( before it")
}

fn no_set(range: Range<usize>) -> Fault {
    Fault::malformed(range, "DescriptionSet ( is expected here")
}
