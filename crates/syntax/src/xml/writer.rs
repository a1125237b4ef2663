//! Writes Eprints DC XML, DC-DS-XML and `oai_dc`.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use offprint_model::{
    Content, Description, DescriptionSet, Header, Representation, Statement, Syntax, Value,
    ValueString,
};
use offprint_vocab::{ELEMENTS, dc};

use super::characters::{is_legal, stand_in};
use super::description_set::XML_LITERAL;
use super::namespaces::{DCDS, EPDCX, OAI, OAI_DC, XSI};
use super::tree::{Scope, Tree};
use crate::faults::Faults;
use crate::lines::Lines;
use crate::{Losses, surrogate};

/// Text as an element or an attribute in either kind of quotes holds it. White space that would be
/// taken for layout is written as references, and what XML cannot hold is left out.
pub fn escape(text: &str, quotes: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let is_edge = character == ' ' && (at == 0 || at + 1 == text.len());
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            _ if !is_legal(character) => escaped.push_str(stand_in(character)),
            _ if is_edge || character < ' ' || quotes.contains(&character) => {
                _ = write!(escaped, "&#{};", u32::from(character));
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A language in the form that schemas accept for `xml:lang`, if it has one. DSpace writes `en_US`.
pub fn language_tag(written: &str) -> Option<String> {
    let tag = written.replace('_', "-");
    let is_subtag = |subtag: &str| {
        (1..=8).contains(&subtag.len()) && subtag.bytes().all(|b| b.is_ascii_alphanumeric())
    };
    let starts_with_letters = !tag
        .split('-')
        .next()?
        .contains(|c: char| c.is_ascii_digit());
    (starts_with_letters && tag.split('-').all(is_subtag)).then_some(tag)
}

/// Escapes the strings of one property, and counts what is lost of them.
pub(super) struct Escaper<'a> {
    pub(super) property: &'a str,
    pub(super) losses: &'a mut Losses,
}

impl Escaper<'_> {
    fn lose(&mut self, what: &'static str) {
        self.losses.add(self.property, what);
    }

    fn escape(&mut self, text: &str, quotes: &[char]) -> String {
        for _ in text.chars().filter(|character| !is_legal(*character)) {
            self.lose("characters that XML cannot hold");
        }
        escape(text, quotes)
    }

    fn attribute(&mut self, prefix: &str, name: &str, value: Option<&str>) -> String {
        value
            .map(|value| format!(" {prefix}{name}=\"{}\"", self.escape(value, &['"'])))
            .unwrap_or_default()
    }

    /// `xml:lang`, in a form that the schemas accept.
    fn strict_language(&mut self, string: &ValueString) -> String {
        let tag = string.language.as_deref().and_then(language_tag);
        if tag.is_none() && string.language.is_some() {
            self.lose("languages that are no tags");
            return String::new();
        }
        self.attribute("xml:", "lang", tag.as_deref())
    }

    /// XML as it is if it stands on its own, and else as text.
    fn markup(&mut self, xml: &str) -> String {
        let wrapped = format!("<a>{xml}</a>");
        let scope = Scope::default();
        let mut faults = Faults::default();
        let mut tree = Tree::new(&wrapped, &scope);
        let is_whole =
            tree.parse(&mut faults).is_ok() && tree.elements[0].range.end == wrapped.len();
        // The reader forgives more than other parsers do, so these are not vouched for.
        let is_doubtful = ["\r", "<!", "<?", "]]>"]
            .iter()
            .any(|mark| xml.contains(mark))
            || xml != xml.trim();
        if is_whole && faults.is_empty() && tree.elements.len() > 1 && !is_doubtful {
            xml.to_owned()
        } else {
            self.escape(xml, &[])
        }
    }
}

/// How a file writes the names of Eprints DC XML or DC-DS-XML.
pub(super) struct Style<'a> {
    pub(super) syntax: Syntax,
    /// What the names of elements start with, such as `epdcx:`.
    pub(super) elements: String,
    pub(super) attributes: String,
    /// Whether the names are those of the 2008 draft.
    pub(super) is_draft: bool,
    /// The local ids that are written in another form.
    pub(super) ids: HashMap<&'a str, String>,
}

impl Style<'_> {
    /// The local name of an attribute.
    pub(super) fn attribute_name(&self, name: &'static str) -> &'static str {
        match name {
            "vesURI" if self.is_draft => "vocabEncSchemeURI",
            "sesURI" if self.is_draft => "syntaxEncSchemeURI",
            _ => name,
        }
    }

    fn attribute(&self, name: &'static str, value: Option<&str>, out: &mut Escaper<'_>) -> String {
        out.attribute(&self.attributes, self.attribute_name(name), value)
    }

    fn element(&self, name: &str, attributes: &str, inner: Lines) -> Lines {
        let prefix = &self.elements;
        if inner.is_empty() {
            return Lines::one(format!("<{prefix}{name}{attributes}/>"));
        }
        Lines::block(
            format!("<{prefix}{name}{attributes}>"),
            inner,
            format!("</{prefix}{name}>"),
        )
    }

    fn leaf(&self, name: &str, attributes: &str, content: &str) -> Lines {
        Lines::one(format!(
            "<{0}{name}{attributes}>{content}</{0}{name}>",
            self.elements
        ))
    }

    pub(super) fn description(
        &self,
        description: &Description,
        id: Option<&str>,
        statements: Lines,
        losses: &mut Losses,
    ) -> Lines {
        let out = &mut Escaper {
            property: "",
            losses,
        };
        let attributes = self.attribute("resourceURI", description.uri.as_deref(), out)
            + &self.attribute("resourceId", id, out);
        self.element("description", &attributes, statements)
    }

    pub(super) fn statement(&self, statement: &Statement, losses: &mut Losses) -> Lines {
        surrogate::count_change_of_kind(self.syntax, statement, losses);
        let out = &mut Escaper {
            property: &statement.property,
            losses,
        };
        let mut attributes = self.attribute("propertyURI", Some(&statement.property), out);
        let name = self.string_name(matches!(statement.value, Value::Literal(_)));
        let mut parts: Vec<_> = statement
            .value
            .strings()
            .iter()
            .map(|string| self.string(name, string, out))
            .collect();
        if let Value::NonLiteral(value) = &statement.value {
            let reference = value
                .reference
                .as_deref()
                .map(|id| self.ids.get(id).map_or(id, String::as_str));
            attributes += &self.attribute("vesURI", value.scheme.as_deref(), out);
            attributes += &self.attribute("valueURI", value.uri.as_deref(), out);
            attributes += &self.attribute("valueRef", reference, out);
            parts.extend(
                value
                    .representations
                    .iter()
                    .map(|rich| self.representation(rich, out)),
            );
        }
        self.element("statement", &attributes, parts.into_iter().collect())
    }

    pub(super) fn string_name(&self, is_literal: bool) -> &'static str {
        if is_literal && self.syntax == Syntax::DcDs {
            "literalValueString"
        } else {
            "valueString"
        }
    }

    fn string(&self, name: &str, string: &ValueString, out: &mut Escaper<'_>) -> Lines {
        let language = match self.syntax {
            Syntax::Epdcx => out.strict_language(string),
            _ => out.attribute("xml:", "lang", string.language.as_deref()),
        };
        let attributes = language + &self.attribute("sesURI", string.scheme.as_deref(), out);
        let is_markup =
            self.syntax == Syntax::DcDs && string.scheme.as_deref() == Some(XML_LITERAL);
        let content = if is_markup {
            out.markup(&string.text)
        } else {
            out.escape(&string.text, &[])
        };
        self.leaf(name, &attributes, &content)
    }

    fn representation(&self, representation: &Representation, out: &mut Escaper<'_>) -> Lines {
        let (name, content, usual_type) = match (&representation.content, self.syntax) {
            (Content::Xml(xml), Syntax::Epdcx) => {
                ("XMLRepresentation", out.markup(xml), "application/xml")
            }
            (Content::Base64(data), Syntax::Epdcx) => (
                "binaryRepresentation",
                out.escape(data, &[]),
                "application/octet-stream",
            ),
            _ => {
                out.lose("rich representations");
                return Lines::default();
            }
        };
        let media_type = representation.media_type.as_deref().unwrap_or(usual_type);
        self.leaf(
            name,
            &self.attribute("mediaType", Some(media_type), out),
            &content,
        )
    }
}

pub(crate) fn description_set(set: &DescriptionSet, syntax: Syntax, losses: &mut Losses) -> Lines {
    let (prefix, namespace) = if syntax == Syntax::Epdcx {
        ("epdcx", EPDCX)
    } else {
        ("dcds", DCDS)
    };
    let mut names = Names::of(set);
    let mut style = Style {
        syntax,
        elements: format!("{prefix}:"),
        attributes: format!("{prefix}:"),
        is_draft: false,
        ids: HashMap::new(),
    };
    let mut ids: Vec<_> = set
        .descriptions
        .iter()
        .map(|d| d.id.as_deref().map(Cow::from))
        .collect();
    if syntax == Syntax::Epdcx {
        for (description, slot) in set.descriptions.iter().zip(&mut ids) {
            if let Some(id) = description.id.as_deref() {
                let name = names.xml_name(id, style.ids.contains_key(id));
                style.ids.entry(id).or_insert_with(|| name.clone());
                *slot = Some(name.into());
            }
        }
    }
    let descriptions = set.descriptions.iter().zip(&ids).map(|(description, id)| {
        let statements = description
            .statements
            .iter()
            .map(|s| style.statement(s, losses))
            .collect();
        style.description(description, id.as_deref(), statements, losses)
    });
    style.element(
        "descriptionSet",
        &format!(" xmlns:{prefix}=\"{namespace}\""),
        descriptions.collect(),
    )
}

/// Gives out the unique XML names that the schema of Eprints DC XML wants as local ids.
struct Names<'a> {
    taken: HashSet<&'a str>,
    count: usize,
}

impl<'a> Names<'a> {
    fn of(set: &'a DescriptionSet) -> Self {
        let references = set
            .statements()
            .filter_map(|s| s.value.as_non_literal()?.reference.as_deref());
        let ids = set
            .descriptions
            .iter()
            .filter_map(|description| description.id.as_deref());
        Self {
            taken: ids.chain(references).collect(),
            count: 0,
        }
    }

    fn xml_name(&mut self, id: &str, is_repeated: bool) -> String {
        let is_name = id.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && id
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.'));
        if is_name && !is_repeated {
            return id.to_owned();
        }
        loop {
            self.count += 1;
            let name = format!("id{}", self.count);
            if !self.taken.contains(name.as_str()) {
                return name;
            }
        }
    }
}

pub(crate) fn oai_dc(set: &DescriptionSet, losses: &mut Losses) -> Lines {
    let main = set.main();
    let mut lines = Vec::new();
    for (index, description) in set.descriptions.iter().enumerate() {
        let is_stated = |uri: &str| {
            description
                .statements
                .iter()
                .any(|s| s.value.text().or(s.value.uri()) == Some(uri))
        };
        if let Some(uri) = description
            .uri
            .as_deref()
            .filter(|uri| Some(index) == main && !is_stated(uri))
        {
            let uri = Escaper {
                property: "",
                losses,
            }
            .escape(uri, &[]);
            lines.push(Lines::one(format!("<dc:identifier>{uri}</dc:identifier>")));
        }
        for statement in &description.statements {
            let out = &mut Escaper {
                property: &statement.property,
                losses,
            };
            match statement
                .property
                .strip_prefix(dc::NS)
                .filter(|name| ELEMENTS.contains(name))
            {
                Some(name) if Some(index) == main => {
                    lines.push(element(name, &statement.value, out));
                }
                _ => out.lose("statements"),
            }
        }
    }
    let open = format!(
        "<oai_dc:dc xmlns:oai_dc=\"{OAI_DC}\" xmlns:dc=\"{}\" xmlns:xsi=\"{XSI}\" \
         xsi:schemaLocation=\"{OAI_DC} {OAI}oai_dc.xsd\">",
        dc::NS
    );
    Lines::block(open, lines.into_iter().collect(), "</oai_dc:dc>".to_owned())
}

/// An element for each string of a value, or else one for its URI.
fn element(name: &str, value: &Value, out: &mut Escaper<'_>) -> Lines {
    let uri = value.uri().map(ValueString::new);
    let strings = if value.strings().is_empty() {
        uri.as_slice()
    } else {
        value.strings()
    };
    let non_literal = value.as_non_literal();
    for (is_lost, what) in [
        (strings.is_empty(), "statements"),
        (uri.is_some() && !value.strings().is_empty(), "value URIs"),
        (
            non_literal.is_some_and(|v| v.scheme.is_some())
                || strings.iter().any(|s| s.scheme.is_some()),
            "encoding schemes",
        ),
        (
            non_literal.is_some_and(|v| !v.representations.is_empty()),
            "rich representations",
        ),
    ] {
        if is_lost {
            out.lose(what);
        }
    }
    let line = |string| {
        let language = out.strict_language(string);
        Lines::one(format!(
            "<dc:{name}{language}>{}</dc:{name}>",
            out.escape(&string.text, &[])
        ))
    };
    strings.iter().map(line).collect()
}

/// An element of metadata in the `<record>` of OAI-PMH.
pub(crate) fn oai_record(header: &Header, metadata: &str, losses: &mut Losses) -> String {
    let mut out = Escaper {
        property: "",
        losses,
    };
    let datestamp = header.datestamp.iter().map(|date| ("datestamp", date));
    let sets = header.sets.iter().map(|set| ("setSpec", set));
    let mut record = format!("<oai:record xmlns:oai=\"{OAI}\">\n<oai:header>");
    for (name, value) in [("identifier", &header.identifier)]
        .into_iter()
        .chain(datestamp)
        .chain(sets)
    {
        _ = write!(
            record,
            "<oai:{name}>{}</oai:{name}>",
            out.escape(value, &[])
        );
    }
    record + "</oai:header>\n<oai:metadata>\n" + metadata + "\n</oai:metadata>\n</oai:record>"
}
