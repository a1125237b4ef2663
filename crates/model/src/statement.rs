//! Statements and their values.

use serde::{Deserialize, Serialize};

use crate::span::{Span, Text, compare_by};

/// One property of a resource, and its value.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Statement {
    /// The property URI.
    pub property: Text,
    /// The value surrogate.
    pub value: Value,
    /// The whole statement in the source.
    #[serde(skip)]
    pub span: Span,
    /// Whether it stood in a field that its source system hides from the public, such as DSpace's
    /// `dc.description.provenance`. Like the span, this takes no part in comparisons.
    #[serde(skip)]
    pub is_private: bool,
}

compare_by!(Statement: property, value);

impl Statement {
    /// A statement that stands in no source.
    pub fn new(property: impl Into<Text>, value: impl Into<Value>) -> Self {
        Self {
            property: property.into(),
            value: value.into(),
            span: Span::NONE,
            is_private: false,
        }
    }

    /// A statement whose value is a plain literal.
    pub fn literal(property: impl Into<Text>, text: impl Into<Text>) -> Self {
        Self::new(property, ValueString::new(text))
    }

    /// A statement whose value is given by its URI alone.
    pub fn link(property: impl Into<Text>, uri: impl Into<Text>) -> Self {
        Self::new(
            property,
            NonLiteral {
                uri: Some(uri.into()),
                ..NonLiteral::default()
            },
        )
    }
}

/// A value surrogate. The abstract model knows exactly these two kinds.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Value {
    /// The value is the string itself.
    Literal(ValueString),
    /// The value is a thing: a person, a concept, a file.
    NonLiteral(NonLiteral),
}

impl Value {
    /// The literal, or the strings that name a non-literal value.
    pub fn strings(&self) -> &[ValueString] {
        match self {
            Self::Literal(string) => std::slice::from_ref(string),
            Self::NonLiteral(value) => &value.strings,
        }
    }

    /// As [`Value::strings`], to change them.
    pub fn strings_mut(&mut self) -> &mut [ValueString] {
        match self {
            Self::Literal(string) => std::slice::from_mut(string),
            Self::NonLiteral(value) => &mut value.strings,
        }
    }

    /// The text of the first value string.
    pub fn text(&self) -> Option<&str> {
        self.strings().first().map(|string| string.text.as_str())
    }

    /// The value URI.
    pub fn uri(&self) -> Option<&str> {
        self.as_non_literal()?.uri.as_deref()
    }

    /// The surrogate, if the value is not a literal.
    pub fn as_non_literal(&self) -> Option<&NonLiteral> {
        match self {
            Self::Literal(_) => None,
            Self::NonLiteral(value) => Some(value),
        }
    }

    /// As [`Value::as_non_literal`], to change it.
    pub fn as_non_literal_mut(&mut self) -> Option<&mut NonLiteral> {
        match self {
            Self::Literal(_) => None,
            Self::NonLiteral(value) => Some(value),
        }
    }
}

impl From<ValueString> for Value {
    fn from(string: ValueString) -> Self {
        Self::Literal(string)
    }
}

impl From<NonLiteral> for Value {
    fn from(value: NonLiteral) -> Self {
        Self::NonLiteral(value)
    }
}

/// A non-literal value surrogate.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NonLiteral {
    /// The value URI, as the source gives it: it may be no valid URI.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uri: Option<Text>,
    /// The local id of the description of this value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference: Option<Text>,
    /// The vocabulary encoding scheme URI.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scheme: Option<Text>,
    /// The strings that name the value.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub strings: Vec<ValueString>,
    /// Rich representations, which only the 2006 syntaxes have.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub representations: Vec<Representation>,
}

/// A string with its language or its syntax encoding scheme.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ValueString {
    /// The string.
    pub text: Text,
    /// The language tag, as the source gives it: it may be no valid tag.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub language: Option<Text>,
    /// The syntax encoding scheme URI.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scheme: Option<Text>,
    /// The whole element or construct in the source.
    #[serde(skip)]
    pub span: Span,
}

compare_by!(ValueString: text, language, scheme);

impl ValueString {
    /// A string with neither language nor scheme.
    pub fn new(text: impl Into<Text>) -> Self {
        Self {
            text: text.into(),
            language: None,
            scheme: None,
            span: Span::NONE,
        }
    }

    /// The same string in a language.
    #[must_use]
    pub fn with_language(mut self, language: impl Into<Text>) -> Self {
        self.language = Some(language.into());
        self
    }

    /// The same string under a syntax encoding scheme.
    #[must_use]
    pub fn with_scheme(mut self, scheme: impl Into<Text>) -> Self {
        self.scheme = Some(scheme.into());
        self
    }
}

/// Marked-up text, an image or other data that represents a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct Representation {
    /// The data, or where it is.
    pub content: Content,
    /// The media type of the data.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub media_type: Option<Text>,
}

impl Representation {
    /// A representation with the given content.
    pub fn new(content: Content, media_type: Option<Text>) -> Self {
        Self {
            content,
            media_type,
        }
    }
}

/// The data of a [`Representation`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Content {
    /// A fragment of XML.
    Xml(Text),
    /// Bytes, in Base64.
    Base64(Text),
    /// The URI of the data.
    Uri(Text),
}
