//! Fixes that change the form of a statement, or add or remove one.

use offprint_model::{Description, NonLiteral, Span, Statement, Value, ValueString};
use offprint_rdf::Part;
use offprint_vocab::{Scheme, compact, dc, entity, eprint, srap};
use oxrdf::NamedNodeRef;
use oxrdf::vocab::rdf;

use super::{Edit, Fix, FixContext, set};
use crate::Position;
use crate::annotations::local_name;
use crate::values::identifier;

/// The statement that gives a description its entity type.
pub(super) fn typing(class: NamedNodeRef<'_>) -> Statement {
    let mut value = NonLiteral::default();
    value.uri = Some(class.as_str().into());
    value.scheme = Some(eprint::ENTITY_TYPE_SCHEME.as_str().into());
    Statement::new(dc::TYPE.as_str(), value)
}

/// The entity type that a link implies.
pub(super) fn entity_type(context: &FixContext<'_, '_>) -> Option<Fix> {
    let index = context.position.description;
    let class = context.mapped.entity(index)?;
    let help = format!(
        "its links show what it is: add a dc:type with the value URI {}",
        compact(class.as_str())
    );
    let first = context
        .neighbours()
        .next()
        .map_or(Position::of(index), |(position, _)| position);
    let edit = Edit::Insert(first, typing(class));
    // A type that is only a string is fixed where it stands.
    let is_spelt_out = context.neighbours().any(|(_, statement)| {
        let text = statement.value.text().or(statement.value.uri());
        statement.property == dc::TYPE.as_str()
            && text.is_some_and(|t| Scheme::EntityType.find(t).is_some())
    });
    (!is_spelt_out).then(|| Fix::safe(help, edit))
}

pub(super) fn empty(context: &FixContext<'_, '_>) -> Option<Fix> {
    let statement = context.statement()?;
    let remove = Fix::safe(
        "give it a value, or remove the statement",
        Edit::Remove(context.position),
    );
    let Some(value) = statement.value.as_non_literal() else {
        return Some(remove);
    };
    let scheme = value.scheme.as_deref().map(local_name);
    let class = [entity::PERSON, entity::ORGANIZATION]
        .into_iter()
        .find(|c| Some(local_name(c.as_str())) == scheme);
    if let Some(class) = class {
        let help = format!(
            "{} belongs in the value URI, not in the scheme",
            compact(class.as_str())
        );
        let edit = context.change(|statement| {
            let Some(value) = statement.value.as_non_literal_mut() else {
                return;
            };
            set(&mut value.uri, class.as_str());
            set(&mut value.scheme, eprint::ENTITY_TYPE_SCHEME.as_str());
        });
        return Some(Fix::safe(help, edit?));
    }
    let is_named = [&value.uri, &value.reference]
        .into_iter()
        .flatten()
        .any(|name| !name.is_empty());
    if !is_named
        && value.representations.is_empty()
        && value.strings.iter().all(|s| s.text.is_empty())
    {
        return Some(remove);
    }
    Some(Fix::safe(
        "remove the empty string",
        without_string(context)?,
    ))
}

pub(super) fn no_string(context: &FixContext<'_, '_>) -> Option<Fix> {
    let edit = without_string(context)?;
    let repeats = context.text() == context.statement()?.value.uri();
    Some(if repeats {
        Fix::safe("remove the string", edit)
    } else {
        Fix::guess("remove the string", edit)
    })
}

fn without_string(context: &FixContext<'_, '_>) -> Option<Edit> {
    let Part::ValueString(index) = context.part else {
        return None;
    };
    context.change(|s| {
        if let Some(value) = s.value.as_non_literal_mut() {
            value.strings.remove(index);
        }
    })
}

pub(super) fn non_literal(context: &FixContext<'_, '_>) -> Option<Fix> {
    let Value::Literal(string) = &context.statement()?.value else {
        return None;
    };
    let mut value = NonLiteral::default();
    value.strings.push(string.clone());
    Some(Fix::safe(
        "give it as a value string",
        context.change(|s| s.value = value.into())?,
    ))
}

/// The one string that a non-literal value comes down to.
pub(super) fn literal(context: &FixContext<'_, '_>) -> Option<Fix> {
    let statement = context.statement()?;
    let value = statement
        .value
        .as_non_literal()
        .filter(|v| v.representations.is_empty())?;
    let to = |string: &ValueString| context.change(|s| s.value = string.clone().into());
    let uri = value.uri.as_deref().filter(|uri| !uri.is_empty());
    if let (Some(uri), [], "identifier") =
        (uri, &value.strings[..], local_name(&statement.property))
    {
        return Some(Fix::safe(
            "give the URI as the string",
            to(&ValueString::new(uri))?,
        ));
    }
    if let Some(target) = context.mapped.links.target(&statement.value) {
        // The description only wraps the same property, as in a "grant" with a grant number.
        let mut same = context.mapped.descriptions()[target].values(&statement.property);
        let (Some(Value::Literal(string)), None) = (same.next(), same.next()) else {
            return None;
        };
        let help = format!(
            "give {} as the string, in place of the description",
            crate::quoting::quote(&string.text)
        );
        let links = context.mapped.record.set.statements();
        let is_alone = links
            .filter(|s| context.mapped.links.target(&s.value) == Some(target))
            .count()
            == 1;
        let is_entity =
            context.mapped.entity(target).is_some() || target == context.position.description;
        let mut copy = ValueString::new(string.text.as_str());
        copy.language = string.language.as_deref().map(Into::into);
        return Some(
            Fix::guess(help, to(&copy)?)
                .and((is_alone && !is_entity).then_some(Edit::RemoveDescription(target))),
        );
    }
    match (uri, value.strings.as_slice()) {
        (uri, [string]) if value.scheme.is_none() && uri.is_none_or(|uri| string.text == uri) => {
            Some(Fix::safe("give it as a literal", to(string)?))
        }
        (_, [string]) => Some(Fix::guess("keep only the string", to(string)?)),
        _ => None,
    }
}

/// A statement for each string, where nothing says that they all name one thing.
pub(super) fn split(context: &FixContext<'_, '_>) -> Option<Fix> {
    let statement = context.statement()?;
    let value = statement
        .value
        .as_non_literal()
        .filter(|v| v.uri.is_none() && v.reference.is_none())?;
    let others = value.strings.iter().skip(1).map(|string| {
        let mut string = string.clone();
        string.span = Span::NONE;
        let mut other = NonLiteral::default();
        (other.scheme, other.strings) = (value.scheme.as_deref().map(Into::into), vec![string]);
        Statement::new(statement.property.as_str(), other)
    });
    let next = context.mapped.position_after(context.position);
    let first = context.change(|s| {
        s.value
            .as_non_literal_mut()
            .into_iter()
            .for_each(|v| v.strings.truncate(1));
    })?;
    let fix = Fix::guess("give each value a statement of its own", first);
    Some(fix.and(others.map(|other| Edit::Insert(next, other))))
}

/// A resource in place of a string: by its URI, or as an organisation with that name.
pub(super) fn organization(context: &FixContext<'_, '_>) -> Option<Fix> {
    let statement = context.statement()?;
    let string = context.string()?;
    if let Some(uri) = identifier::as_uri(&string.text).filter(|uri| uri.starts_with("http")) {
        if !identifier::may_resolve(&uri) {
            return None;
        }
        let link = Statement::link(statement.property.as_str(), uri).value;
        return Some(Fix::safe(
            "give it as an IRI, not as a string",
            context.change(|s| s.value = link)?,
        ));
    }
    if !["scholarlyUnit", "affiliation", "publisher"].contains(&local_name(&statement.property)) {
        return Some(Fix::advice("describe it as a resource of its own"));
    }
    let mut name = ValueString::new(string.text.as_str());
    name.language = string.language.as_deref().map(Into::into);
    let mut organization = Description::default();
    organization.statements = vec![
        Statement::link(rdf::TYPE.as_str(), format!("{}Organization", srap::NS)),
        Statement::new(srap::NAME.as_str(), name),
    ];
    let help = "describe it as [ a srap:Organization ; srap:name \"…\" ]";
    Some(Fix::safe(
        help,
        Edit::Describe(context.position, organization),
    ))
}
