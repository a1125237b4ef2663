//! The statements that are not yet in the result, each on its entity by `tables/to-swap.md`.

use std::sync::LazyLock;

use offprint_check::values::placeholder::is_placeholder;
use offprint_model::{NonLiteral, Statement, Value, ValueString, is_uri};
use offprint_vocab::{dcterms, local, srap};

use super::Lift;
use crate::summary::{AS_WRITTEN, link_address};
use crate::table::{self, Selector};
use crate::work::Entity;

struct Row {
    from: Selector,
    is_on_expression: bool,
    /// `None` if the property stays.
    becomes: Option<String>,
    form: Form,
}

/// The kind of value that a property has in the result.
#[derive(Clone, Copy)]
enum Form {
    AsWritten,
    /// A literal.
    String,
    /// A literal, with the syntax of a URI if it is one.
    Identifier,
    /// A non-literal value.
    Thing,
    /// A value URI if it is an address, and otherwise as written.
    Link,
}

static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let row = |[property, entity, becomes, form]: [&str; 4]| Row {
        from: Selector::new("", property),
        is_on_expression: entity == "Expression",
        becomes: (becomes != "the same").then(|| table::iri(becomes)),
        form: match form {
            "as written" => Form::AsWritten,
            "string" => Form::String,
            "identifier" => Form::Identifier,
            "thing" => Form::Thing,
            "link" => Form::Link,
            _ => unreachable!("a built-in table has the value `{form}`"),
        },
    };
    table::rows(include_str!("../tables/to-swap.md"))
        .map(row)
        .collect()
});

impl Lift<'_> {
    pub(super) fn remaining(&mut self) {
        let mut of_work = Vec::new();
        for (position, statement) in self.main.statements.iter().enumerate() {
            if self.is_carried[position] {
                continue;
            }
            if statement.is_private || statement.property.starts_with(local::NS) {
                of_work.push(statement.clone());
            } else if is_missing(statement)
                || statement.value.uri() == Some(srap::RESOURCE.as_str())
                || self.would_be_misread(position)
            {
                of_work.push(as_written(statement));
            } else if let Some(row) = ROWS
                .iter()
                .find(|row| row.from.selects(Entity::Resource, &statement.property))
            {
                let statements = if row.is_on_expression {
                    &mut self.entities.expression.statements
                } else {
                    &mut of_work
                };
                row.write(statement, statements);
            } else {
                of_work.push(statement.clone());
            }
        }
        // A reader looks for the title first.
        let (titles, others): (Vec<_>, _) = of_work
            .into_iter()
            .partition(|s| s.property.ends_with("/title"));
        self.entities.work.statements.splice(1..1, titles);
        self.entities.work.statements.extend(others);
    }

    /// Whether it is the day on which the record went online, which SWAP would take for the date
    /// of publication.
    fn would_be_misread(&self, position: usize) -> bool {
        let dates = &self.flat.dates;
        let is_outranked = dates.published.is_some_and(|date| {
            let property = &self.main.statements[date.position].property;
            property.ends_with("/issued") || property.ends_with("/date")
        });
        let is_stamp = dates.stamps.iter().any(|stamp| stamp.position == position);
        self.main.statements[position].property == dcterms::AVAILABLE.as_str()
            && (is_stamp || !is_outranked)
    }
}

/// Whether a statement has a placeholder or nothing as its value.
fn is_missing(statement: &Statement) -> bool {
    let is_empty =
        matches!(&statement.value, Value::Literal(string) if string.text.trim().is_empty());
    is_empty || is_placeholder(statement)
}

/// The statement under a property that nothing interprets.
pub(super) fn as_written(statement: &Statement) -> Statement {
    let name = statement
        .property
        .rsplit(['/', '#', ':'])
        .next()
        .unwrap_or_default();
    let mut kept = statement.clone();
    kept.property.set(format!("{AS_WRITTEN}{name}"));
    kept
}

impl Row {
    fn write(&self, source: &Statement, statements: &mut Vec<Statement>) {
        let property = self.becomes.as_deref().unwrap_or(&source.property);
        let mut write = |value: Value| {
            let mut statement = Statement::new(property, value);
            statement.span = source.span;
            statements.push(statement);
        };
        match (self.form, &source.value) {
            (Form::Identifier, Value::Literal(string)) => write(identifier(string.clone()).into()),
            (Form::Thing, Value::Literal(string)) => write(thing(string).into()),
            (Form::Link, Value::Literal(string)) => match link_address(&string.text) {
                Some(address) => {
                    write(Statement::link(property, &*address).value);
                    statements.extend((string.text != *address).then(|| as_written(source)));
                }
                None => write(source.value.clone()),
            },
            (_, Value::NonLiteral(value)) if self.becomes_literals(value) => {
                let uri = value
                    .uri
                    .clone()
                    .map(|uri| identifier(ValueString::new(uri)));
                for string in uri.into_iter().chain(value.strings.iter().cloned()) {
                    write(string.into());
                }
            }
            (_, value) => write(value.clone()),
        }
    }

    /// Whether the URI and the strings of a value are each written as a literal. SWAP allows no
    /// string on a type, an access right or a licence, whichever statement gives it.
    fn becomes_literals(&self, value: &NonLiteral) -> bool {
        const VOCABULARIES: [&str; 3] = [
            "purl.org/eprint/",
            "purl.org/coar/access",
            "creativecommons.org/",
        ];
        let is_controlled = |uri: &str| VOCABULARIES.iter().any(|part| uri.contains(part));
        let is_labelled_term =
            !value.strings.is_empty() && value.uri.as_deref().is_some_and(is_controlled);
        let is_plain = value.reference.is_none() && value.representations.is_empty();
        is_plain && (matches!(self.form, Form::String | Form::Identifier) || is_labelled_term)
    }
}

fn identifier(mut string: ValueString) -> ValueString {
    // The schemes of ISBNs and the like are kept, though SWAP wants none but that of URIs.
    if string.scheme.is_none() && is_uri(&string.text) {
        string.language = None;
        string.scheme = Some(dcterms::URI.as_str().into());
    }
    string
}

fn thing(string: &ValueString) -> NonLiteral {
    let mut value = NonLiteral::default();
    if string.text.starts_with("http") && is_uri(&string.text) {
        value.uri = Some(string.text.clone());
    } else {
        let mut string = string.clone();
        value.scheme = string.scheme.take();
        value.strings.push(string);
    }
    value
}
