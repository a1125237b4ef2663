//! Fixes that choose from a list which the shape itself gives.

use oxrdf::TermRef;

use super::spelling::nearest;
use super::{Fix, FixContext};
use crate::annotations::{IGNORED_PROPERTIES, IN, local_name};

/// A string that is not in `sh:in`: the member that was meant.
pub(super) fn value(context: &FixContext<'_, '_>) -> Option<Fix> {
    let members = context
        .annotations
        .list(IN)
        .filter_map(|member| match member {
            TermRef::Literal(literal) => Some((literal.value(), literal.value())),
            _ => None,
        });
    let (meant, applicability) = nearest(context.text()?, members)?;
    context.rewrite(applicability, meant)
}

/// A property that a closed shape does not allow: the one of `sh:ignoredProperties` that was meant.
pub(super) fn property(context: &FixContext<'_, '_>) -> Option<Fix> {
    let members = context.annotations.list(IGNORED_PROPERTIES);
    let members = members.filter_map(|member| match member {
        TermRef::NamedNode(iri) => Some((local_name(iri.as_str()), iri.as_str())),
        _ => None,
    });
    let (meant, applicability) = nearest(local_name(&context.statement()?.property), members)?;
    if context
        .neighbours()
        .any(|(_, other)| other.property == meant)
    {
        return None;
    }
    let edit = context.change(|statement| statement.property.set(meant))?;
    Some(Fix::new(
        applicability,
        format!("write {}", local_name(meant)),
        edit,
    ))
}
