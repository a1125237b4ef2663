//! Writes DC-Text.

use std::fmt::Write;

use offprint_model::{
    Content, Description, DescriptionSet, Statement, Syntax, Text, Value, ValueString,
};

use super::Prefixes;
use crate::lines::Lines;
use crate::{Losses, surrogate};

pub(crate) fn write(set: &DescriptionSet, losses: &mut Losses) -> String {
    let mut prefixes = Prefixes::new();
    for statement in set.statements() {
        surrogate::count_change_of_kind(Syntax::DcText, statement, losses);
        let schemes = statement
            .value
            .strings()
            .iter()
            .map(|string| &string.scheme);
        let value = statement
            .value
            .as_non_literal()
            .into_iter()
            .flat_map(|value| [&value.uri, &value.scheme]);
        for uri in schemes.chain(value).flatten().chain([&statement.property]) {
            if let Some((prefix, name)) =
                offprint_vocab::split(uri).filter(|(_, name)| is_name(name))
                && !prefixes.contains_key(prefix)
            {
                prefixes.insert(prefix.to_owned(), uri[..uri.len() - name.len()].to_owned());
            }
        }
    }
    let mut text = String::new();
    for (prefix, namespace) in &prefixes {
        _ = writeln!(text, "@prefix {prefix}: <{namespace}> .");
    }
    text.push_str(if text.is_empty() { "" } else { "\n" });
    let style = Style {
        prefixes: &prefixes,
        is_spaced: false,
    };
    let statements = |description: &Description| {
        description
            .statements
            .iter()
            .map(|s| style.statement(s))
            .collect()
    };
    let descriptions = set
        .descriptions
        .iter()
        .map(|d| style.description(d, statements(d)));
    text + &block("DescriptionSet", descriptions.collect()).text()
}

/// How a file writes its URIs and keywords.
pub(super) struct Style<'a> {
    pub(super) prefixes: &'a Prefixes,
    /// Whether it writes `Property URI` and not `PropertyURI`.
    pub(super) is_spaced: bool,
}

impl Style<'_> {
    pub(super) fn keyword(&self, words: &str) -> String {
        if self.is_spaced {
            words.to_owned()
        } else {
            words.replace(' ', "")
        }
    }

    pub(super) fn leaf(&self, keyword: &str, atom: &str) -> String {
        format!("{} ( {atom} )", self.keyword(keyword))
    }

    fn optional(&self, keyword: &str, atom: Option<String>) -> Lines {
        atom.map(|atom| Lines::one(self.leaf(keyword, &atom)))
            .unwrap_or_default()
    }

    fn optional_uri(&self, keyword: &str, uri: Option<&Text>) -> Lines {
        self.optional(keyword, uri.map(|uri| self.uri(uri)))
    }

    pub(super) fn uri(&self, uri: &str) -> String {
        let short = self.prefixes.iter().find_map(|(prefix, namespace)| {
            let name = uri
                .strip_prefix(namespace.as_str())
                .filter(|name| is_name(name))?;
            Some(format!("{prefix}:{name}"))
        });
        short.unwrap_or_else(|| bracketed(uri))
    }

    pub(super) fn description(&self, description: &Description, statements: Lines) -> Lines {
        let uri = self.optional_uri("Resource URI", description.uri.as_ref());
        let id = self.optional("ResourceId", description.id.as_deref().map(word));
        block("Description", [uri, id, statements].into_iter().collect())
    }

    pub(super) fn statement(&self, statement: &Statement) -> Lines {
        let mut parts = vec![self.optional_uri("Property URI", Some(&statement.property))];
        match &statement.value {
            Value::Literal(string) => parts.push(self.string("Literal Value String", string)),
            Value::NonLiteral(value) => {
                parts.push(self.optional_uri("Value URI", value.uri.as_ref()));
                parts.push(
                    self.optional_uri("Vocabulary Encoding Scheme URI", value.scheme.as_ref()),
                );
                parts.push(self.optional("ValueId", value.reference.as_deref().map(word)));
                parts.extend(
                    value
                        .strings
                        .iter()
                        .map(|string| self.string("Value String", string)),
                );
                parts.extend(value.representations.iter().map(|representation| {
                    let content = match &representation.content {
                        Content::Xml(xml) => quoted(xml),
                        Content::Base64(data) => self.leaf("Base64", &quoted(data)),
                        Content::Uri(uri) => self.leaf("Representation URI", &self.uri(uri)),
                    };
                    let media_type =
                        self.optional("mime", representation.media_type.as_deref().map(quoted));
                    self.with_children("Rich Representation", &content, media_type)
                }));
            }
        }
        block("Statement", parts.into_iter().collect())
    }

    fn string(&self, keyword: &str, string: &ValueString) -> Lines {
        let language = self.optional("Language", string.language.as_deref().map(word));
        let scheme = self.optional_uri("Syntax Encoding Scheme URI", string.scheme.as_ref());
        self.with_children(
            keyword,
            &quoted(&string.text),
            [language, scheme].into_iter().collect(),
        )
    }

    fn with_children(&self, keyword: &str, atom: &str, children: Lines) -> Lines {
        if children.is_empty() {
            return Lines::one(self.leaf(keyword, atom));
        }
        Lines::block(
            format!("{} ( {atom}", self.keyword(keyword)),
            children,
            ")".to_owned(),
        )
    }
}

fn block(keyword: &str, inner: Lines) -> Lines {
    Lines::block(format!("{keyword} ("), inner, ")".to_owned())
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'))
}

/// A local id or a language tag, in quotes only if it needs them.
pub(super) fn word(text: &str) -> String {
    let is_plain = !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'));
    if is_plain {
        text.to_owned()
    } else {
        quoted(text)
    }
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", escape(text, &[]))
}

pub(super) fn bracketed(uri: &str) -> String {
    format!("<{}>", escape(uri, &['<', '>']))
}

/// Escapes what would end the text or be taken for layout, and the characters in `more`.
pub(super) fn escape(text: &str, more: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let is_edge = character == ' ' && (at == 0 || at + 1 == text.len());
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            '\n' => escaped.push_str("\\n"),
            '\r' => escaped.push_str("\\r"),
            '\t' => escaped.push_str("\\t"),
            _ if is_edge || character.is_control() || more.contains(&character) => {
                _ = write!(escaped, "\\u{:04X}", u32::from(character));
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
