//! Fixes that give a value the URI of its concept.

use offprint_model::{Applicability, NonLiteral, Statement, Value, is_uri};
use offprint_vocab::{Concept, Scheme, compact, expand};

use super::spelling::nearest;
use super::{Edit, Fix, FixContext, set};
use crate::annotations::local_name;
use crate::values::concept::concept_named;
use crate::values::identifier;
use crate::{Position, Profile};

/// The vocabularies that a profile has for a property.
pub(super) fn schemes(profile: Option<Profile>, property: &str) -> &'static [Scheme] {
    use Profile::{EscidocFile, OpenAire3, Rioxx3, Srap2022, Srap2025, Swap};
    match (profile, local_name(property)) {
        (Some(Swap), "type") => &[Scheme::EntityType, Scheme::Genre],
        (Some(Swap), "status") => &[Scheme::Status],
        (Some(Swap), "accessRights") => &[Scheme::AccessRights],
        (Some(Srap2022 | Srap2025), "type") | (Some(Rioxx3), "type" | "coar_type") => {
            &[Scheme::CoarType]
        }
        (Some(Srap2022 | Srap2025), "accessRights") | (Some(Rioxx3), "access_rights") => {
            &[Scheme::CoarAccess]
        }
        (Some(Srap2022), "status") => &[Scheme::EuRepoVersion],
        (Some(Srap2025), "versionType") | (Some(Rioxx3), "coar_version") => &[Scheme::CoarVersion],
        (Some(OpenAire3), "type") => &[Scheme::EuRepoType, Scheme::EuRepoVersion],
        (Some(OpenAire3), "rights" | "accessRights") => &[Scheme::EuRepoAccess],
        (Some(EscidocFile), "content-category") => &[Scheme::ContentCategory],
        _ => &[],
    }
}

/// The concept that a URI or a label stands for, even if misspelt, and how surely.
fn find(schemes: &[Scheme], written: &str) -> Option<(&'static Concept, Applicability)> {
    if let Some(found) = concept_named(schemes, written) {
        return Some(found);
    }
    let concepts = schemes.iter().flat_map(|scheme| scheme.concepts());
    let is_uri = written.contains("://") || written.starts_with("info:");
    let name = if is_uri { local_name(written) } else { written };
    // COAR's names are opaque, so that one near another is no sign of a slip.
    let names = concepts.map(|c| {
        (
            if c.uri.contains("/coar/") {
                &c.label
            } else {
                c.name()
            },
            c,
        )
    });
    let (concept, applicability) = nearest(name, names)?;
    let home = |uri: &str| uri.split('/').take(4).collect::<String>();
    let is_foreign =
        is_uri && !written.starts_with("info:eu-repo/") && home(written) != home(&concept.uri);
    Some((
        concept,
        if is_foreign {
            Applicability::Unsafe
        } else {
            applicability
        },
    ))
}

/// The URI that a string stands for as the value of a property, and how surely.
pub(crate) fn uri_for(
    profile: Option<Profile>,
    property: &str,
    text: &str,
) -> Option<(String, Applicability)> {
    let concept = find(schemes(profile, property), text).map(|(c, sure)| (c.uri.clone(), sure));
    let checked = |uri: String, applicability| is_uri(&uri).then_some((uri, applicability));
    let is_web = ["http://", "https://", "mailto:", "urn:", "info:"]
        .iter()
        .any(|s| text.starts_with(s));
    if is_web && is_uri(text) {
        let same = concept.filter(|(_, sure)| *sure == Applicability::Safe);
        same.or_else(|| identifier::may_resolve(text).then(|| (text.into(), Applicability::Safe)))
    } else if local_name(property) == "mbox" && text.contains('@') {
        let is_one = text.matches('@').count() == 1 && text.ends_with(char::is_alphanumeric);
        checked(format!("mailto:{text}"), Applicability::Safe).filter(|_| is_one)
    } else if text.starts_with("www.") {
        checked(format!("http://{text}"), Applicability::Unsafe)
    } else {
        let in_full = || checked(expand(text)?, Applicability::Safe);
        concept
            .or_else(in_full)
            .or_else(|| identifier::to_uri(text))
    }
}

/// A value that is no member of its vocabulary: the member that was meant.
pub(super) fn concept(context: &FixContext<'_, '_>) -> Option<Fix> {
    let statement = context.statement()?;
    let written = statement.value.uri().or(context.text())?;
    let (uri, applicability) = match written.strip_prefix("https://") {
        Some(rest) if rest.starts_with("purl.org/coar/") || rest.starts_with("id.loc.gov/") => (
            format!("http://{}", rest.trim_end_matches('/')),
            Applicability::Safe,
        ),
        _ => {
            let (concept, sure) = find(schemes(context.profile, &statement.property), written)?;
            (concept.uri.clone(), sure)
        }
    };
    if statement.value.uri().is_none() {
        return context.rewrite(applicability, &uri);
    }
    let edit = context.change(|s| {
        s.value
            .as_non_literal_mut()
            .into_iter()
            .for_each(|v| set(&mut v.uri, &uri));
    })?;
    Some(Fix::new(
        applicability,
        format!("write {}", compact(&uri)),
        edit,
    ))
}

/// A value that is only a string: its URI, or the description that it names.
pub(super) fn value_uri(context: &FixContext<'_, '_>) -> Option<Fix> {
    let statement = context.statement()?;
    let string = context.string()?;
    if statement.value.strings().len() > 1
        || context.mapped.links.target(&statement.value).is_some()
    {
        return None;
    }
    let mut value = statement
        .value
        .as_non_literal()
        .cloned()
        .unwrap_or_else(NonLiteral::default);
    value.strings.clear();
    let (help, applicability) = if context.mapped.links.by_id(&string.text).is_some() {
        set(&mut value.reference, string.text.as_str());
        (
            "give it as a local reference".to_owned(),
            Applicability::Safe,
        )
    } else {
        let (uri, applicability) = uri_for(context.profile, &statement.property, &string.text)?;
        let help = format!("give {} as the value URI", compact(&uri));
        set(&mut value.uri, uri);
        (help, applicability)
    };
    if context.profile == Some(Profile::Srap2022) {
        value.strings.push(string.clone());
    }
    Some(Fix::new(
        applicability,
        help,
        context.change(|s| s.value = Value::NonLiteral(value))?,
    ))
}

/// A missing info:eu-repo term: the one that the repository's own word in that field stands for.
pub(super) fn eu_repo(context: &FixContext<'_, '_>) -> Option<Fix> {
    let property = context.property?;
    let scheme = schemes(context.profile, property).first()?;
    let mut values = context
        .neighbours()
        .filter(|(_, statement)| statement.property == property)
        .peekable();
    let first: Position = values.peek()?.0;
    let concept = values.find_map(|(_, statement)| scheme.find(statement.value.text()?))?;
    let edit = Edit::Insert(first, Statement::literal(property, concept.uri.as_str()));
    Some(Fix::guess(
        format!("add {} {}", compact(property), concept.uri),
        edit,
    ))
}
