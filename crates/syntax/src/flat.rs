//! Records that are a list of properties and strings, as most repositories write them.

use offprint_model::{
    Description, DescriptionSet, NonLiteral, Span, Statement, Text, Value, ValueString, is_uri,
};
use offprint_vocab::dcterms;

/// DCMI's vocabulary encoding schemes. Any other scheme is taken to be one of syntax.
const VOCABULARIES: [&str; 9] = [
    "DCMIType", "DDC", "IMT", "LCC", "LCSH", "MESH", "NLM", "TGN", "UDC",
];
const SYNTAXES: [&str; 12] = [
    "Box", "ISO3166", "ISO639-2", "ISO639-3", "Period", "Point", "RFC1766", "RFC3066", "RFC4646",
    "RFC5646", "URI", "W3CDTF",
];

/// The URI of the DCMI encoding scheme with this name, in any letter case.
pub(crate) fn dcmi_scheme(name: &str) -> Option<String> {
    let known = VOCABULARIES
        .iter()
        .chain(&SYNTAXES)
        .find(|known| known.eq_ignore_ascii_case(name))?;
    Some(format!("{}{known}", dcterms::NS))
}

/// Whether a flat syntax reads a scheme as a vocabulary encoding scheme.
pub(crate) fn is_vocabulary(scheme: &str) -> bool {
    scheme
        .strip_prefix(dcterms::NS)
        .is_some_and(|name| VOCABULARIES.contains(&name))
}

/// A value as a flat syntax writes it.
pub(crate) struct Field {
    pub(crate) string: ValueString,
    /// An encoding scheme of either kind.
    pub(crate) scheme: Option<Text>,
    /// The identifiers of the value.
    pub(crate) identifiers: Vec<Text>,
    /// What else is said of the value, such as an affiliation.
    pub(crate) statements: Vec<Statement>,
    pub(crate) is_private: bool,
}

impl Field {
    pub(crate) fn new(string: ValueString) -> Self {
        Self {
            string,
            scheme: None,
            identifiers: Vec::new(),
            statements: Vec::new(),
            is_private: false,
        }
    }
}

/// The main description of a flat record, and those of its values.
#[derive(Default)]
pub(crate) struct Builder {
    pub(crate) main: Description,
    values: Vec<Description>,
}

impl Builder {
    /// Adds a statement to the main description.
    pub(crate) fn add(&mut self, property: Text, field: Field) {
        let statement = self.statement(property, field);
        self.main.statements.push(statement);
    }

    pub(crate) fn statement(&mut self, property: Text, field: Field) -> Statement {
        let span = field.string.span;
        let is_private = field.is_private;
        let mut statement = Statement::new(property, self.value(field));
        statement.is_private = is_private;
        statement.span = span;
        statement
    }

    fn value(&mut self, field: Field) -> Value {
        let Field {
            mut string,
            mut scheme,
            mut identifiers,
            statements,
            ..
        } = field;
        string.scheme = scheme.take_if(|scheme| !is_vocabulary(scheme));
        if scheme.is_none() && identifiers.is_empty() && statements.is_empty() {
            return string.into();
        }
        for issn in identifiers.iter_mut().filter(|id| is_issn(id)) {
            issn.set(format!("urn:issn:{}", issn.to_ascii_uppercase()));
        }
        let mut value = NonLiteral::default();
        value.scheme = scheme;
        if !identifiers.is_empty() {
            value.uri =
                Some(identifiers.remove(identifiers.iter().position(|id| is_uri(id)).unwrap_or(0)));
        }
        if !identifiers.is_empty() || !statements.is_empty() {
            let mut description = Description::default();
            description.span = string.span;
            description.uri.clone_from(&value.uri);
            if value.uri.is_none() {
                description.id = Some(format!("value{}", self.values.len() + 1).into());
                value.reference.clone_from(&description.id);
            }
            description
                .statements
                .extend(identifiers.into_iter().map(|id| {
                    let span = id.span();
                    let mut statement = Statement::literal(dcterms::IDENTIFIER.as_str(), id);
                    statement.span = span;
                    statement
                }));
            description.statements.extend(statements);
            self.values.push(description);
        }
        if !string.text.is_empty() || value.uri.is_none() && value.reference.is_none() {
            value.strings.push(string);
        }
        value.into()
    }

    pub(crate) fn finish(mut self, span: Span) -> DescriptionSet {
        self.main.span = span;
        self.values.insert(0, self.main);
        let mut set = DescriptionSet::new(self.values);
        set.span = span;
        set
    }
}

fn is_issn(text: &str) -> bool {
    matches!(text.as_bytes(), [digits @ .., b'0'..=b'9' | b'X' | b'x']
        if digits.len() == 8
            && digits.iter().enumerate().all(|(at, b)| if at == 4 { *b == b'-' } else { b.is_ascii_digit() }))
}
