//! The landing page of a record.

use std::collections::HashSet;
use std::hash::Hash;

use maud::{Markup, html};
use offprint_check::values::text::plain;
use offprint_crosswalk::summary::{Citation, Genre, Level, Named, Role, Summary, link_address};
use offprint_repo::Heading;

use super::tree::tree;
use super::{Landing, agents, citation, head, labels, layout, link, named};
use crate::UNTITLED;
use crate::download::Download;
use crate::links::Links;
use crate::signposting::Signposts;

pub(crate) fn page(landing: &Landing<'_>, work: &Summary<'_>, signposts: &Signposts) -> String {
    let Landing { links, slug, .. } = *landing;
    let work = &*work.offered(links.today);
    let address = links.absolute(&links.host.record(slug));
    let teaser = work
        .abstracts
        .first()
        .map(|text| plain(text.text).chars().take(300).collect::<String>());
    let head = html! {
        link rel="canonical" href=(address);
        @if let Some(teaser) = teaser { meta name="description" content=(teaser); }
        (head::scholar(links, work))
        (signposts.elements())
        (head::json_ld(links, work, &address))
    };
    let appearance = work.appearance();
    let content = html! {
        article.record {
            (heading(landing, work, &appearance))
            div.body { (body(landing, work)) (citation::cite(landing, work)) }
            aside aria-label="About this record" { (details(landing, work, &appearance)) (downloads(links, slug)) }
        }
    };
    layout::page(
        links,
        None,
        work.title().unwrap_or(UNTITLED),
        &head,
        &content,
    )
}

fn heading(landing: &Landing<'_>, work: &Summary<'_>, appearance: &Citation<'_>) -> Markup {
    let links = landing.links;
    let version = work.main_version();
    let title = work.titles.first();
    let kind = [
        work.date.map(labels::date),
        (version.peer_reviewed == Some(true)).then(|| "Peer reviewed".to_owned()),
    ];
    html! {
        header {
            (landing.anchors.at(work.description))
            p.eyebrow.facts {
                @if let Some(genre) = work.genre { span.genre { (genre.label()) } }
                @for fact in kind.into_iter().flatten() { span { (fact) } }
            }
            h1 lang=[title.and_then(|title| title.language)] dir="auto" { (work.title().unwrap_or(UNTITLED)) }
            @for title in work.titles.iter().skip(1) {
                p.subtitle lang=[title.language] dir="auto" { (title.text) }
            }
            (agents::authors(landing, &work.authors))
            (citation::source(landing, work, appearance))
            p.actions {
                (way_in(links, work))
                @if let Some(availability) = work.availability(links.today) {
                    (labels::availability_badge(availability))
                }
            }
        }
    }
}

/// The button that leads to a copy or, if none can be read, to the work elsewhere.
fn way_in(links: &Links<'_>, work: &Summary<'_>) -> Markup {
    if let Some(copy) = head::readable_copies(links, work).next() {
        // A reader should know if it is not the version that the page cites.
        let holds_it = |version: &&Summary<'_>| version.copies().any(|c| std::ptr::eq(c, copy));
        let other = work
            .parts
            .iter()
            .find(holds_it)
            .filter(|_| !holds_it(&work.main_version()));
        let what = match other {
            Some(version) if version.is_translation => "a translation",
            Some(version) if version.genre == Some(Genre::PREPRINT) => "the preprint",
            Some(version) if version.level == Level::Version => "another version",
            _ => "the full text",
        };
        return html! {
            a.button href=[copy.uri.and_then(link_address)] {
                "Read " (what) @if let Some(format) = copy.format { " (" (labels::format(format)) ")" }
            }
        };
    }
    let elsewhere = identifiers(work)
        .into_iter()
        .filter(|id| work.copies().all(|copy| copy.uri != Some(id)))
        .find_map(link_address);
    html! {
        @if let Some(address) = elsewhere {
            a.button.quiet href=(address) {
                @match labels::host(&address) {
                    "hdl.handle.net" => "View in its repository",
                    host => { "View at " (host) },
                }
            }
        }
    }
}

fn identifiers<'a>(work: &Summary<'a>) -> Vec<&'a str> {
    let entities = [work, work.main_version()].into_iter();
    distinct(entities.flat_map(|entity| entity.uri.iter().chain(&entity.identifiers).copied()))
}

fn body(landing: &Landing<'_>, work: &Summary<'_>) -> Markup {
    let has_versions = work.parts.iter().any(|part| part.level == Level::Version);
    let everywhere = |list: for<'a> fn(&'a Summary<'a>) -> &'a [Named<'a>]| {
        distinct(work.entities().flat_map(list))
    };
    let own = identifiers(work);
    let mut related = everywhere(|e| &e.related);
    related.retain(|named| !own.contains(&named.label));
    let lists = [
        ("References", everywhere(|e| &e.references)),
        ("Related", related),
    ];
    html! {
        @if !work.abstracts.is_empty() {
            section.prose {
                h2 { "Abstract" }
                @for text in &work.abstracts {
                    @for paragraph in text.text.split("\n\n") {
                        p lang=[text.language] dir="auto" { (paragraph) }
                    }
                }
            }
        }
        (subjects(landing, work))
        @if !work.parts.is_empty() {
            section {
                h2 { @if has_versions { "Versions and copies" } @else { "Copies" } }
                (tree(landing, work))
            }
        }
        @for (heading, items) in lists.iter().filter(|(_, items)| !items.is_empty()) {
            section { h2 { (heading) } ul.plain { @for item in items { li { (named(item)) } } } }
        }
    }
}

/// Each subject once, as a link to its works, and with one to its vocabulary if it is from one.
fn subjects(landing: &Landing<'_>, work: &Summary<'_>) -> Markup {
    let subjects = distinct(work.subjects.iter());
    html! {
        @if !subjects.is_empty() {
            section {
                h2 #subjects { "Subjects" }
                ul.chips aria-labelledby="subjects" {
                    @for subject in subjects {
                        li {
                            (landing.listed(subject.label, Heading::subject(subject)))
                            @if let Some(address) = subject.uri.and_then(link_address) {
                                " " a.identifier href=(address) title=(address) { (labels::host(&address)) }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn details(landing: &Landing<'_>, work: &Summary<'_>, citation: &Citation<'_>) -> Markup {
    let text = |value: Option<&str>| value.map(|value| html! { (value) }).into_iter().collect();
    let identifiers = identifiers(work).into_iter().map(|id| link(id, Some(id)));
    let issn = citation.issn.as_deref();
    let issn = issn.map(|issn| landing.listed(issn, Heading::journal(work)));
    let collections = work.collections.iter();
    let collections = collections.filter(|whole| !whole.label.starts_with("urn:issn:"));
    let mut rows: Vec<(&str, Vec<Markup>)> = vec![
        ("Identifier", identifiers.collect()),
        ("Source", work.sources.iter().map(named).collect()),
        ("Type", work.other_types.iter().map(named).collect()),
        (
            "Coverage",
            work.coverage
                .iter()
                .map(|(_, covered)| named(covered))
                .collect(),
        ),
        (
            "Language",
            text(
                work.language_code()
                    .map(|code| labels::language(&code))
                    .as_deref(),
            ),
        ),
        ("Version", text(work.version)),
    ];
    rows.extend(Role::ALL.iter().map(|role| {
        (
            role.label(),
            work.agents(*role)
                .map(|agent| agents::agent(landing, *role, agent))
                .collect(),
        )
    }));
    rows.extend([
        (
            "Grant",
            work.grants.iter().map(|grant| html! { (grant) }).collect(),
        ),
        ("Presented at", text(citation.event.as_deref())),
        ("Part of", collections.map(named).collect()),
        ("ISSN", issn.into_iter().collect()),
        ("ISBN", text(citation.isbn.as_deref())),
        ("Format", text(work.format.map(labels::format))),
        ("Extent", text(work.extent)),
        ("Licence", work.licences.iter().map(named).collect()),
        ("Rights", work.rights.iter().map(named).collect()),
    ]);
    rows.retain(|(_, values)| !values.is_empty());
    html! {
        @if !rows.is_empty() {
            section {
                h2 { "Details" }
                dl { @for (term, values) in rows { dt { (term) } @for value in values { dd { (value) } } } }
            }
        }
    }
}

fn downloads(links: &Links<'_>, slug: &str) -> Markup {
    html! {
        section {
            h2 { "Download the record" }
            ul.chips {
                @for download in Download::all(links.host).iter().filter(|d| !d.is_citation()) {
                    li { a href=(links.to(&download.path(slug))) type=(download.media_type) { (download.label) } }
                }
            }
        }
    }
}

fn distinct<T: Copy + Eq + Hash>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::new();
    items.filter(|item| seen.insert(*item)).collect()
}
