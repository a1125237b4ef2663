//! The versions of a work, their formats and the copies of those, as nested lists.

use maud::{Markup, html};
use offprint_crosswalk::summary::{Genre, Level, Summary, link_address};

use super::{Landing, agents, labels, link, named};

pub(super) fn tree(landing: &Landing<'_>, work: &Summary<'_>) -> Markup {
    html! { ul.tree { @for part in &work.parts { (branch(landing, work, part)) } } }
}

fn branch(landing: &Landing<'_>, work: &Summary<'_>, entity: &Summary<'_>) -> Markup {
    let anchors = landing.anchors.at(entity.description);
    html! {
        li {
            @match entity.level {
                Level::Work | Level::Version => div.node.version { (anchors) (version(work, entity)) (remarks(landing, entity)) },
                Level::Format => div.node.format { (anchors) (format(entity)) (remarks(landing, entity)) },
                Level::Copy => div.node.copy { (anchors) (copy(landing, entity)) (remarks(landing, entity)) },
            }
            @if !entity.parts.is_empty() {
                ul { @for part in &entity.parts { (branch(landing, work, part)) } }
            }
        }
    }
}

fn version(work: &Summary<'_>, version: &Summary<'_>) -> Markup {
    let kind = if version.is_translation {
        Some("Translation")
    } else {
        version.genre.map(Genre::label)
    };
    let is_number = |name: &str| name.starts_with(|c: char| c.is_ascii_digit());
    let facts = [
        version
            .version
            .filter(|name| !kind.is_some_and(|kind| kind.eq_ignore_ascii_case(name)))
            .map(|name| {
                if is_number(name) {
                    format!("Version {name}")
                } else {
                    name.to_owned()
                }
            }),
        version.date.map(labels::date),
        version.language_code().map(|code| labels::language(&code)),
        version.peer_reviewed.map(|yes| {
            if yes {
                "Peer reviewed"
            } else {
                "Not peer reviewed"
            }
            .to_owned()
        }),
    ];
    let mut addresses = version.uri.iter().chain(&version.identifiers);
    html! {
        p { strong { (kind.unwrap_or("Version")) } " " (list_of(facts)) }
        @for title in version.titles.iter().filter(|title| work.title() != Some(title.text)) {
            p.title lang=[title.language] dir="auto" { (title.text) }
        }
        @for text in &version.abstracts { p.remark lang=[text.language] dir="auto" { (text.text) } }
        @if let Some(citation) = version.citation.text { p.remark { (citation) } }
        @if let Some(address) = addresses.find_map(|id| link_address(id)) {
            p.remark { (link(&address, Some(&address))) }
        }
    }
}

fn format(format: &Summary<'_>) -> Markup {
    let facts = [
        format.extent.map(str::to_owned),
        format
            .modified
            .map(|date| format!("Modified {}", labels::date(date))),
    ];
    html! { p { strong { (format.format.map_or("Format not stated", labels::format)) } " " (list_of(facts)) } }
}

fn copy(landing: &Landing<'_>, copy: &Summary<'_>) -> Markup {
    let address = copy.uri.and_then(link_address);
    let text = address
        .as_deref()
        .and_then(|address| Some(address.split_once("://")?.1));
    let nameless = if copy.is_embargoed(landing.links.today) {
        "A copy that is not public yet"
    } else {
        "A copy without an address"
    };
    html! {
        p.place {
            span.address { (link(text.or(copy.uri).unwrap_or(nameless), copy.uri)) }
            @match copy.availability(landing.links.today) {
                Some(availability) => (labels::availability_badge(availability)),
                None => span.badge { "Access not stated" },
            }
        }
    }
}

/// What any entity may have, wherever the record happens to state it.
fn remarks(landing: &Landing<'_>, entity: &Summary<'_>) -> Markup {
    let is_leaf = entity.parts.is_empty() && entity.level != Level::Copy;
    let mut remarks = Vec::new();
    for (role, agent) in &entity.contributors {
        remarks.push(html! { (role.label()) ": " (agents::agent(landing, *role, agent)) });
    }
    remarks.extend(
        entity
            .collections
            .iter()
            .map(|whole| html! { "In " (named(whole)) }),
    );
    remarks.extend(
        entity
            .licences
            .iter()
            .map(|licence| html! { "Licence: " (named(licence)) }),
    );
    remarks.extend(entity.rights.iter().map(named));
    html! {
        @if !remarks.is_empty() { p.remark.facts { @for remark in remarks { span { (remark) } } } }
        @if let Some(availability) = entity.availability(landing.links.today).filter(|_| is_leaf) {
            p { (labels::availability_badge(availability)) }
        }
    }
}

/// Short facts on one line.
pub(super) fn list_of(facts: impl IntoIterator<Item = Option<String>>) -> Markup {
    html! { span.facts { @for fact in facts.into_iter().flatten() { span { (fact) } } } }
}
