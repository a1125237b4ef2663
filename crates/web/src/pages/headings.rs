//! The top of the list of an author, a subject, a journal or a funder.

use maud::{Markup, html};
use offprint_repo::Heading;

use super::{labels, link};
use crate::links::Links;

/// Whose list it is, and the other lists that go by that name.
pub(super) fn introduction(links: &Links<'_>, heading: &Heading, namesakes: &[Heading]) -> Markup {
    html! {
        p.eyebrow.facts { span.genre { (labels::facet(heading.facet)) } }
        h1 dir="auto" { (heading.label) }
        @if let Some(identifier) = &heading.identifier {
            p.remark.facts {
                span { (link(&in_words(identifier), Some(identifier))) }
                @for name in namesakes {
                    span { a href=(links.to_list(name)) { "More works under this name" } }
                }
            }
        } @else if !namesakes.is_empty() {
            p.remark {
                @if namesakes.len() == 1 {
                    "These works share a name. Some also give an identifier, which has its own list:"
                } @else {
                    "These works give the name alone. Those that also give an identifier have their own lists:"
                }
            }
            ul.chips.namesakes aria-label="Namesakes" {
                @for namesake in namesakes {
                    li { a href=(links.to_list(namesake)) { (in_words(namesake.value())) } }
                }
            }
        }
    }
}

/// As in `ORCID 0000-0002-1825-0097`.
fn in_words(identifier: &str) -> String {
    if let Some(issn) = identifier.strip_prefix("urn:issn:") {
        return format!("ISSN {issn}");
    }
    let number = identifier.rsplit('/').next().unwrap_or_default();
    format!("{} {number}", labels::register(identifier))
}
