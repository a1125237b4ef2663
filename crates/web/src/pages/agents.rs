//! Authors and other people on a landing page.

use std::collections::HashMap;

use maud::{Markup, html};
use offprint_crosswalk::summary::{Agent, Role};
use offprint_repo::Heading;
use offprint_report::thousands;

use super::{Landing, labels};

/// The authors that are shown before the rest are folded away.
const SHOWN: usize = 25;

/// A name, and a small link for each identifier.
pub(super) fn agent(landing: &Landing<'_>, role: Role, agent: &Agent<'_>) -> Markup {
    html! {
        (landing.anchors.at(agent.description))
        @if role == Role::Funder { (landing.listed(&agent.name, Heading::funder(agent))) } @else { (agent.name) }
        (identifiers(agent))
    }
}

/// The authors in their order, with their affiliations numbered as a journal does.
pub(super) fn authors(landing: &Landing<'_>, authors: &[Agent<'_>]) -> Markup {
    let mut numbers = HashMap::new();
    let mut affiliations = Vec::new();
    for affiliation in authors
        .iter()
        .take(SHOWN)
        .flat_map(|author| &author.affiliations)
    {
        numbers.entry(affiliation).or_insert_with(|| {
            affiliations.push(affiliation);
            affiliations.len()
        });
    }
    let list = |authors: &[Agent<'_>]| {
        html! {
            ol.authors aria-label="Authors" {
                @for author in authors {
                    li {
                        (landing.anchors.at(author.description))
                        (landing.listed(&author.name, Heading::author(author)))
                        @for number in author.affiliations.iter().filter_map(|name| numbers.get(name)) {
                            sup { (number) }
                        }
                        (identifiers(author))
                    }
                }
            }
        }
    };
    let (first, rest) = authors.split_at(authors.len().min(SHOWN));
    html! {
        @if !first.is_empty() { (list(first)) }
        @if !rest.is_empty() {
            details.more { summary { "and " (thousands(rest.len() as u64)) " more" } (list(rest)) }
        }
        @if !affiliations.is_empty() {
            ol.affiliations aria-label="Affiliations" { @for name in &affiliations { li { (name) } } }
        }
    }
}

fn identifiers(agent: &Agent<'_>) -> Markup {
    html! {
        @for address in agent.addresses() {
            @let register = labels::register(&address);
            " " a.identifier.orcid[register == "ORCID"] href=(address) title=(address)
                aria-label={ (register) ": " (agent.name) } { (register) }
        }
    }
}
