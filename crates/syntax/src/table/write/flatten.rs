//! The statements of a record that one row can hold.

use std::borrow::Cow;

use offprint_model::{Description, DescriptionSet, Statement, ValueString};
use offprint_vocab::{dc, dcterms, eprint, foaf};

use crate::Losses;

const ENTITY_TYPE: &str = "http://purl.org/eprint/entityType/";
/// The links from a SWAP work to its parts.
const PARTS: [&str; 3] = ["isExpressedAs", "isManifestedAs", "isAvailableAs"];

/// The statements of the main description and, in SWAP, of its expressions, manifestations and
/// copies. A value that is described is given by its name and its identifier.
pub(super) fn statements<'a>(
    set: &'a DescriptionSet,
    losses: &mut Losses,
) -> Vec<Cow<'a, Statement>> {
    let links = set.links();
    let mut flat: Vec<Cow<'_, Statement>> = Vec::new();
    let mut parts: Vec<usize> = set.main().into_iter().collect();
    let mut named = Vec::new();
    let mut next = 0;
    while let Some(description) = parts.get(next).map(|index| &set.descriptions[*index]) {
        let earlier = flat.len();
        for statement in &description.statements {
            let target = links.target(&statement.value);
            let local = statement.property.strip_prefix(eprint::NS);
            if let Some(part) = target.filter(|_| local.is_some_and(|name| PARTS.contains(&name))) {
                losses.add(
                    &statement.property,
                    "links to entities that share the work's row",
                );
                parts.extend((!parts.contains(&part)).then_some(part));
            } else if statement
                .value
                .uri()
                .is_some_and(|uri| uri.starts_with(ENTITY_TYPE))
            {
                losses.add(&statement.property, "entity types");
            } else if let Some(target) = target {
                flat.push(Cow::Owned(described(
                    statement,
                    &set.descriptions[target],
                    &mut named,
                )));
            } else if !flat[..earlier].iter().any(|known| **known == *statement) {
                flat.push(Cow::Borrowed(statement));
            }
        }
        let is_listed = |uri: &str| {
            flat.iter()
                .any(|s| s.value.text().or(s.value.uri()) == Some(uri))
        };
        if let Some(uri) = description.uri.as_deref().filter(|uri| !is_listed(uri)) {
            let mut address = ValueString::new(uri);
            address.scheme = (next == 0).then(|| dcterms::URI.as_str().into());
            flat.push(Cow::Owned(Statement::new(dc::IDENTIFIER.as_str(), address)));
        }
        next += 1;
    }
    let others = set
        .descriptions
        .iter()
        .enumerate()
        .filter(|(index, _)| !parts.contains(index));
    for statement in others.flat_map(|(_, description)| &description.statements) {
        if !named.iter().any(|used| std::ptr::eq(*used, statement)) {
            losses.add(&statement.property, "statements about other resources");
        }
    }
    flat
}

/// A statement with the name and the identifier that the description of its value gives. The
/// statements that those come from are added to `used`.
fn described<'a>(
    statement: &Statement,
    value: &'a Description,
    used: &mut Vec<&'a Statement>,
) -> Statement {
    let mut text_of = |namespace: &str, names: &[&str]| {
        let is_wanted = |s: &&Statement| {
            s.property
                .strip_prefix(namespace)
                .is_some_and(|name| names.contains(&name))
        };
        let found = value.statements.iter().find(is_wanted)?;
        let text = found.value.text()?;
        used.push(found);
        Some(text)
    };
    let mut statement = statement.clone();
    let Some(surrogate) = statement.value.as_non_literal_mut() else {
        return statement;
    };
    if surrogate.strings.is_empty() {
        let family = text_of(foaf::NS, &["family_name", "familyName"]);
        let given = family.and_then(|_| text_of(foaf::NS, &["givenname", "givenName"]));
        let name = match family.zip(given) {
            Some((family, given)) => Some(format!("{family}, {given}")),
            None => text_of(foaf::NS, &["name"]).or(family).map(str::to_owned),
        };
        surrogate.strings.extend(name.map(ValueString::new));
    }
    if surrogate.uri.is_none() {
        let key = || text_of(dcterms::NS, &["identifier"]).map(Into::into);
        surrogate.uri = value.uri.clone().or_else(key);
    }
    statement
}
