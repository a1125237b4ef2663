//! Eprints DC XML and DC-DS-XML, which share their elements and attributes.

use offprint_model::{
    Content, Description, DescriptionSet, Representation, Severity, Syntax, ValueString,
};

use super::namespaces::{DCDS, EPDCX};
use super::node::Node;
use super::tree::Attribute;
use crate::faults::{Fault, Faults};
use crate::rules;
use crate::surrogate::WrittenStatement;
use crate::white_space::LineBreak;

pub(super) const XML_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral";
/// The namespace of the 2008 draft of DC-DS-XML.
pub(super) const DRAFT: &str = "http://dublincore.org/xmlns/2008/07/23/dc-xml-full/";

pub(super) fn read(node: Node<'_>, faults: &mut Faults) -> (DescriptionSet, Syntax) {
    let namespace = node.name().namespace;
    let is_dcds = namespace != EPDCX
        && (namespace.contains("dc-ds-xml")
            || namespace.contains("dc-xml")
            || node
                .subtree()
                .any(|node| node.local() == "literalValueString"));
    let (syntax, right) = if is_dcds {
        (Syntax::DcDs, DCDS)
    } else {
        (Syntax::Epdcx, EPDCX)
    };
    if namespace != right && namespace != DRAFT {
        let message = format!(
            "<{}> is not in the namespace of {syntax}",
            node.element().name
        );
        let fault = Fault::new(&rules::MISSPELT_NAME, node.name_range(), message);
        faults.push(fault.help(format!("the namespace is {right}")));
    }
    let mut reader = Reader { syntax, faults };
    let [] = reader.attributes(node, []);
    node.unread_text(reader.faults);
    let mut set = DescriptionSet::default();
    set.span = node.span();
    for child in node.children() {
        if reader.element_name(child, &["description"]).is_some() {
            set.descriptions.push(reader.description(child));
        }
    }
    (set, syntax)
}

struct Reader<'a> {
    syntax: Syntax,
    faults: &'a mut Faults,
}

impl Reader<'_> {
    fn description(&mut self, node: Node<'_>) -> Description {
        let [uri, id] = self.attributes(node, ["resourceURI", "resourceId"]);
        node.unread_text(self.faults);
        let mut description = Description::default();
        description.uri = uri.map(|uri| node.uri(uri));
        description.id = id.map(|id| node.value(id));
        description.span = node.span();
        description.statements.reserve(node.children().count());
        for child in node.children() {
            if self.element_name(child, &["statement"]).is_some() {
                self.statement(child)
                    .read(self.syntax, &mut description.statements, self.faults);
            }
        }
        description
    }

    fn statement(&mut self, node: Node<'_>) -> WrittenStatement {
        const PARTS: &[&str] = &[
            "valueString",
            "literalValueString",
            "XMLRepresentation",
            "binaryRepresentation",
        ];
        let [property, uri, scheme, reference] =
            self.attributes(node, ["propertyURI", "valueURI", "vesURI", "valueRef"]);
        let mut written = WrittenStatement {
            range: node.range(),
            ..WrittenStatement::default()
        };
        written.property = property.map(|property| node.uri(property));
        written.value.uri = uri.map(|uri| node.uri(uri));
        written.value.scheme = scheme.map(|scheme| node.uri(scheme));
        written.value.reference = reference.map(|reference| node.value(reference));
        if node.element().has_text && !node.has_children() {
            written.value.strings.push(self.bare_text(node));
        } else {
            node.unread_text(self.faults);
        }
        for child in node.children() {
            match self.element_name(child, PARTS) {
                Some(name @ ("valueString" | "literalValueString")) => {
                    written.literals += usize::from(name != "valueString");
                    written
                        .value
                        .strings
                        .reserve_exact(usize::from(written.value.strings.is_empty()));
                    written.value.strings.push(self.string(child));
                }
                Some(name) => written
                    .value
                    .representations
                    .push(self.representation(child, name)),
                None => {}
            }
        }
        written
    }

    /// Text that stands in a statement without a value string around it, as EPrints wrote it.
    fn bare_text(&mut self, statement: Node<'_>) -> ValueString {
        let mut string = ValueString::new(statement.text(LineBreak::Prose));
        string.language = statement.language(true);
        let range = string.text.span().range().unwrap_or_default();
        let name = statement
            .element()
            .name
            .replace(statement.local(), "valueString");
        let fault = Fault::malformed(range.clone(), "the value stands directly in the statement")
            .severity(Severity::Warning)
            .help(format!(
                "put it into <{name}>: other programs find no value"
            ))
            .with_edit(range.start..range.start, format!("<{name}>"))
            .with_edit(range.end..range.end, format!("</{name}>"));
        self.faults.push(fault);
        string
    }

    fn string(&mut self, node: Node<'_>) -> ValueString {
        let [scheme] = self.attributes(node, ["sesURI"]);
        let scheme = scheme.map(|scheme| node.uri(scheme));
        let mut string = ValueString::new(match scheme.as_deref() {
            Some(XML_LITERAL) => node.markup(),
            scheme => node.string(LineBreak::of(scheme), self.faults),
        });
        string.language = node.language(scheme.is_none());
        string.scheme = scheme;
        string.span = node.span();
        string
    }

    fn representation(&mut self, node: Node<'_>, name: &str) -> Representation {
        let [media_type, uri] = self.attributes(node, ["mediaType", "representationURI"]);
        let content = match uri {
            Some(uri) => Content::Uri(node.uri(uri)),
            None if name == "XMLRepresentation" => Content::Xml(node.markup()),
            None => Content::Base64(node.string(LineBreak::Uri, self.faults)),
        };
        Representation::new(content, media_type.map(|media_type| node.value(media_type)))
    }

    /// Which of `names` an element has, in any letter case. Any other element is reported.
    fn element_name(&mut self, node: Node<'_>, names: &[&'static str]) -> Option<&'static str> {
        if let Some(name) = names.iter().find(|name| **name == node.local()) {
            return Some(name);
        }
        let Some(name) = names
            .iter()
            .find(|name| name.eq_ignore_ascii_case(node.local()))
        else {
            self.faults.push(
                node.unread()
                    .help(format!("the element for this place is <{}>", names[0])),
            );
            return None;
        };
        let mut fault = misspelt(node.name_range().end, node.local(), name);
        if let Some(end) = node.end_name_range() {
            fault = fault.with_edit(end.end - name.len()..end.end, *name);
        }
        self.faults.push(fault);
        Some(name)
    }

    /// The attributes with these names. Any others are reported.
    fn attributes<'t, const N: usize>(
        &mut self,
        node: Node<'t>,
        names: [&'static str; N],
    ) -> [Option<&'t Attribute<'t>>; N] {
        let mut found = [None; N];
        for attribute in node.attributes() {
            let is_own = attribute.binding == node.element().binding
                || attribute.prefix.is_empty()
                || node.namespace_of(attribute) == node.name().namespace;
            let exact = names.iter().position(|name| *name == attribute.local);
            let is_taken = |name: &str| node.attributes().iter().any(|other| other.local == name);
            let meant = || {
                names
                    .iter()
                    .position(|name| means(attribute.local, name) && !is_taken(name))
            };
            let Some(index) = exact
                .or_else(meant)
                .filter(|index| is_own && found[*index].is_none())
            else {
                let severity = if is_own {
                    Severity::Warning
                } else {
                    Severity::Note
                };
                node.unread_attribute(attribute, severity, self.faults);
                continue;
            };
            found[index] = Some(attribute);
            if exact.is_none() && node.name().namespace != DRAFT {
                self.faults.push(misspelt(
                    attribute.raw.name.end,
                    attribute.local,
                    names[index],
                ));
            } else if attribute.prefix.is_empty() && !node.name().namespace.is_empty() {
                let message = format!("the attributes of {} need a prefix", self.syntax);
                let fault = Fault::new(&rules::MISSPELT_NAME, attribute.raw.name.clone(), message);
                self.faults.push_once(fault.help(
                    "an attribute without one is in no namespace, where other programs do not look",
                ));
            }
        }
        found
    }
}

/// Whether an attribute name is a slip for `name`, or its name in the 2008 draft.
pub(super) fn means(written: &str, name: &str) -> bool {
    let written = written.to_ascii_lowercase().replace("url", "uri");
    written.eq_ignore_ascii_case(name)
        || matches!(
            (written.as_str(), name),
            ("vocabencschemeuri", "vesURI")
                | ("syntaxencschemeuri", "sesURI")
                | ("valueid", "valueRef")
        )
}

fn misspelt(end: usize, written: &str, name: &str) -> Fault {
    Fault::new(
        &rules::MISSPELT_NAME,
        end - written.len()..end,
        format!("{written} is read as {name}"),
    )
    .help(format!("write {name}: other programs pass over it"))
    .replace(name)
}
