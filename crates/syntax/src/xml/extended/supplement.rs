//! What is added to the statements that the elements of a flat record make.

use std::collections::{HashMap, HashSet};

use offprint_model::{
    Description, DescriptionSet, NonLiteral, Span, Statement, Text, Value, ValueString, is_uri,
};
use offprint_vocab::{Concept, dcterms, srap};

use crate::faults::Faults;
use crate::fields;
use crate::flat::Builder;
use crate::xml::node::Node;
use crate::xml::{flat, namespaces};

/// An element of the record, and the statement that it makes.
pub(super) struct Element<'t> {
    pub(super) node: Node<'t>,
    pub(super) statement: Statement,
}

impl Element<'_> {
    /// Its text, unless that is empty.
    pub(super) fn text(&self) -> Option<&Text> {
        let string = self.statement.value.strings().first()?;
        Some(&string.text).filter(|text| !text.is_empty())
    }

    /// The value of an attribute in any namespace, unless that is empty.
    pub(super) fn attribute(&self, local: &str) -> Option<Text> {
        self.node.attribute(local).filter(|value| !value.is_empty())
    }

    /// A statement that stands where the element does.
    pub(super) fn says(&self, property: &str, value: impl Into<Value>) -> Statement {
        let property = Text::new(property, self.statement.property.span());
        let mut statement = Statement::new(property, value);
        statement.span = self.statement.span;
        statement
    }

    /// Its text, with the language and the scheme, as the value of another property.
    pub(super) fn repeated_as(&self, property: &str) -> Option<Statement> {
        let string = self.statement.value.strings().first();
        Some(self.says(property, string.filter(|s| !s.text.is_empty())?.clone()))
    }
}

/// A record whose elements have been read, and to which more can be added.
pub(super) struct Supplement<'t, 'f> {
    root: Node<'t>,
    builder: Builder,
    faults: &'f mut Faults,
    descriptions: Vec<Description>,
    /// Where each described URI stands in `descriptions`.
    by_uri: HashMap<String, usize>,
    /// The properties and values that the main description has.
    stated: HashSet<(Text, Value)>,
}

impl<'t, 'f> Supplement<'t, 'f> {
    pub(super) fn new(root: Node<'t>, builder: Builder, faults: &'f mut Faults) -> Self {
        let statements = builder.main.statements.iter();
        let stated = statements.map(|s| (s.property.clone(), s.value.clone()));
        Self {
            root,
            stated: stated.collect(),
            builder,
            faults,
            descriptions: Vec::new(),
            by_uri: HashMap::new(),
        }
    }

    /// The elements that have been read, in their order.
    pub(super) fn elements(&self) -> Vec<Element<'t>> {
        let element = |statement: &Statement| {
            let node = self.root.tree.node_at(statement.span.range()?.start)?;
            let statement = statement.clone();
            Some(Element { node, statement })
        };
        let statements = self.builder.main.statements.iter();
        statements.filter_map(element).collect()
    }

    /// Forgets the statements of the elements, so that others can stand in their place.
    pub(super) fn clear(&mut self) {
        let uri = self.builder.main.uri.take();
        self.builder = Builder::default();
        self.builder.main.uri = uri;
        self.stated.clear();
    }

    /// Withdraws what was reported as not read in an element.
    pub(super) fn reads_all_of(&mut self, node: Node<'_>) {
        self.faults.forget_unread(node.range());
    }

    /// Adds a statement, even if the record has it. Two authors can have one name.
    pub(super) fn push(&mut self, statement: Statement) {
        self.builder.main.statements.push(statement);
    }

    /// Adds statements that the record lacks.
    pub(super) fn add(&mut self, statements: impl IntoIterator<Item = Statement>) {
        for statement in statements {
            if (self.stated).insert((statement.property.clone(), statement.value.clone())) {
                self.push(statement);
            }
        }
    }

    /// Whether an element has attributes that its statement does not hold.
    pub(super) fn has_attributes(element: &Element<'_>) -> bool {
        !attributes(element.node).is_empty()
    }

    /// Keeps the attributes of an element, in a description that has its text as the string.
    pub(super) fn keep_attributes(&mut self, element: &Element<'_>) {
        let node = element.node;
        for attribute in node.attributes() {
            self.faults.forget_unread(attribute.raw.name.clone());
        }
        let mut value = self.describe(None, attributes(node), node.span());
        value
            .strings
            .extend(element.statement.value.strings().iter().cloned());
        self.push(element.says(&fields::local(node.local()), value));
    }

    /// A value with these statements about it. Those about one URI share a description.
    pub(super) fn describe(
        &mut self,
        uri: Option<Text>,
        statements: Vec<Statement>,
        span: Span,
    ) -> NonLiteral {
        let mut value = NonLiteral::default();
        value.uri = uri;
        if statements.is_empty() {
            return value;
        }
        let next = self.descriptions.len();
        let index = if let Some(uri) = &value.uri {
            *self.by_uri.entry(uri.to_string()).or_insert(next)
        } else {
            value.reference = Some(format!("detail{}", next + 1).into());
            next
        };
        if index == next {
            let mut description = Description::default();
            description.uri.clone_from(&value.uri);
            description.id.clone_from(&value.reference);
            description.span = span;
            self.descriptions.push(description);
        }
        self.descriptions[index].statements.extend(statements);
        value
    }

    /// The statement that names an agent by its string, and by the first identifier that is a URI.
    pub(super) fn agent(
        &mut self,
        element: &Element<'_>,
        property: &str,
        mut identifiers: Vec<Text>,
    ) -> Option<Statement> {
        identifiers.retain(|identifier| is_uri(identifier));
        identifiers.sort_by_key(|identifier| !identifier.contains("orcid.org/"));
        let mut identifiers = identifiers.into_iter();
        let Some(uri) = identifiers.next() else {
            return element.repeated_as(property);
        };
        let others = identifiers.map(|other| literal(dcterms::IDENTIFIER.as_str(), other));
        let mut value = self.describe(Some(uri), others.collect(), element.node.span());
        let names = element.statement.value.strings().iter();
        value
            .strings
            .extend(names.filter(|name| !name.text.is_empty()).cloned());
        Some(element.says(property, value))
    }

    /// Adds a grant with its funder. Either may be unknown.
    pub(super) fn add_funding(
        &mut self,
        element: &Element<'_>,
        number: Option<Text>,
        (funder_name, funder_uri): (Option<Text>, Option<Text>),
    ) {
        let mut statements = Vec::new();
        statements.extend(number.map(|number| literal(dcterms::IDENTIFIER.as_str(), number)));
        let mut funder = NonLiteral::default();
        funder.uri = funder_uri.filter(|uri| is_uri(uri));
        funder.strings.extend(funder_name.map(ValueString::new));
        if funder != NonLiteral::default() {
            statements.push(element.says(srap::FUNDER.as_str(), funder));
        }
        if !statements.is_empty() {
            let funding = self.describe(None, statements, element.node.span());
            self.push(element.says(srap::FUNDING.as_str(), funding));
        }
    }

    pub(super) fn finish(mut self) -> DescriptionSet {
        let mut set = self.builder.finish(self.root.span());
        set.descriptions.append(&mut self.descriptions);
        set
    }
}

/// A statement under `local:` for each attribute that a flat record has no place for.
fn attributes(node: Node<'_>) -> Vec<Statement> {
    let attributes = node.attributes().iter().filter(|attribute| {
        let steers_tools = matches!(
            node.namespace_of(attribute),
            namespaces::XML | namespaces::XSI
        );
        !steers_tools && !flat::reads_attribute(node, attribute)
    });
    let statement = |attribute: &crate::xml::tree::Attribute<'_>| {
        let mut statement = literal(&fields::local(attribute.local), node.value(attribute));
        let name = Span::new(attribute.raw.name.clone());
        statement.property = Text::new(statement.property.as_str(), name);
        statement
    };
    attributes.map(statement).collect()
}

/// A statement that stands where its text does.
pub(super) fn literal(property: &str, text: Text) -> Statement {
    let span = text.span();
    let mut statement = Statement::literal(property, text);
    statement.span = span;
    statement
}

/// The value that a URI names.
pub(super) fn resource(uri: impl Into<Text>) -> NonLiteral {
    let mut value = NonLiteral::default();
    value.uri = Some(uri.into());
    value
}

/// The value that is a concept.
pub(super) fn concept(concept: &Concept) -> NonLiteral {
    resource(concept.uri.as_str())
}
