//! Fixes for the property of a statement.

use std::sync::LazyLock;

use offprint_model::Applicability;
use offprint_vocab::{compact, dc, dcterms, foaf, marcrel, properties, relators, split, srap};

use super::spelling::nearest;
use super::{Edit, Fix, FixContext};
use crate::Profile;
use crate::annotations::local_name;
use crate::values::fold;

/// The properties of SWAP.
static SWAP: LazyLock<Vec<&str>> = LazyLock::new(|| {
    Profile::Swap
        .shapes()
        .templates()
        .into_iter()
        .map(|template| template.property)
        .collect()
});

/// Invented names for roles, with the relator that SWAP and that the other profiles have for each.
const ROLES: [(&str, &str, &str); 4] = [
    (
        "advisor",
        marcrel::THS.as_str(),
        "http://id.loc.gov/vocabulary/relators/ths",
    ),
    ("supervisor", marcrel::THS.as_str(), relators::DGS.as_str()),
    ("editor", marcrel::EDT.as_str(), relators::EDT.as_str()),
    ("funder", marcrel::FND.as_str(), relators::FND.as_str()),
];

/// The properties of SRAP 2025 that are not DCMI's, each under a name that it goes by.
const SRAP: [(&str, &str); 14] = [
    (
        "accessibilityStatement",
        "http://example.org/srap/accessibilityStatement",
    ),
    ("affiliation", "http://example.org/srap/affiliation"),
    ("dateRetracted", "http://example.org/srap/dateRetracted"),
    (
        "embargoDateRange",
        "http://example.org/srap/embargoDateRange",
    ),
    ("funder", "http://example.org/srap/funder"),
    ("funding", "http://example.org/srap/funding"),
    ("name", srap::NAME.as_str()),
    ("presentedAt", "http://purl.org/ontology/bibo/presentedAt"),
    ("project", "http://example.org/srap/project"),
    ("role", "http://example.org/srap/role"),
    ("scholarlyUnit", "http://example.org/srap/scholarlyUnit"),
    ("url", "http://example.org/srap/url"),
    ("version", "http://example.org/srap/versionType"),
    ("versionType", "http://example.org/srap/versionType"),
];

/// A term that does not exist: the one that was meant.
pub(super) fn term(context: &FixContext<'_, '_>) -> Option<Fix> {
    let written = context.statement()?.property.as_str();
    let is_swap = context.profile == Some(Profile::Swap);
    let of_profile: Vec<_> = match context.profile {
        Some(Profile::Swap) => SWAP.iter().map(|iri| named(iri)).collect(),
        Some(Profile::Srap2025) => SRAP.into(),
        _ => Vec::new(),
    };
    let roles = ROLES
        .iter()
        .map(|(name, swap, other)| (*name, *if is_swap { swap } else { other }));
    // The vocabulary that the term claims comes first. Dublin Core's may stand in for any.
    let own = [dc::NS, foaf::NS]
        .into_iter()
        .find(|namespace| written.starts_with(namespace));
    let namespaces = own.into_iter().chain([dcterms::NS]);
    let known =
        namespaces.flat_map(|ns| properties().iter().filter(move |iri| iri.starts_with(ns)));
    let candidates = of_profile
        .into_iter()
        .chain(roles)
        .chain(known.map(|iri| named(iri)));
    // A DSpace field written as an element, such as `dc:date.issued`, goes by its qualifier.
    let (meant, applicability) = match local_name(written).rsplit_once('.') {
        Some((_, qualifier)) => (nearest(qualifier, candidates)?.0, Applicability::Unsafe),
        None => nearest(local_name(written), candidates)?,
    };
    let help = match applicability {
        Applicability::Safe => format!("the term is {}", compact(meant)),
        Applicability::Unsafe => format!("the nearest term is {}", compact(meant)),
    };
    Some(Fix::new(
        applicability,
        help,
        context.change(|s| s.property.set(meant))?,
    ))
}

/// A real term that the profile does not list: its twin that the profile does list.
pub(super) fn listed_term(context: &FixContext<'_, '_>) -> Option<Fix> {
    let written = context.statement()?.property.as_str();
    let meant = match context.profile? {
        Profile::Swap => SWAP
            .iter()
            .find(|listed| are_twins(written, listed))?
            .to_string(),
        _ => format!("{}{}", dcterms::NS, written.strip_prefix(dc::NS)?),
    };
    let help = format!("the profile has {} for this", compact(&meant));
    Some(Fix::safe(help, context.change(|s| s.property.set(meant))?))
}

/// A missing property: its twin from the other namespace, if the description has that.
pub(super) fn twin_term(context: &FixContext<'_, '_>) -> Option<Fix> {
    let wanted = context.property?;
    let mut twins = context
        .neighbours()
        .filter(|(_, s)| are_twins(&s.property, wanted))
        .peekable();
    let found = compact(&twins.peek()?.1.property);
    let mut edits = twins.map(|(position, twin)| {
        let mut statement = twin.clone();
        statement.property.set(wanted);
        Edit::Replace(position, statement)
    });
    let help = format!("the profile wants {} in place of {found}", compact(wanted));
    Some(Fix::safe(help, edits.next()?).and(edits))
}

fn named(iri: &str) -> (&str, &str) {
    (local_name(iri), iri)
}

/// Whether two properties are one term in two namespaces or spellings.
fn are_twins(one: &str, other: &str) -> bool {
    let (Some((a, one_name)), Some((b, other_name))) = (split(one), split(other)) else {
        return false;
    };
    let related = matches!(
        (a, b),
        ("dc", "dcterms")
            | ("dcterms", "dc")
            | ("foaf", "foaf")
            | ("relators" | "marcrel", "marcrel")
    );
    related && one != other && fold(one_name) == fold(other_name)
}
