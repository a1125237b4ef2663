//! Lists of records, with search, facets and paging.

use maud::{Markup, html};
use offprint_model::Finding;
use offprint_repo::{Catalogue, Facet, Facets, Filter, Hit};
use offprint_report::{count, thousands};

use super::labels;
use super::layout::{self, Section};
use super::mailboxes::hidden;
use super::record::UNTITLED;
use super::tree::list_of;
use crate::Error;
use crate::links::{Host, Links};

/// The values of a facet that are shown before the rest are folded away.
const SHOWN: usize = 8;
/// The findings of one rule that are shown for one record.
const FINDINGS: usize = 5;

/// One page of the records that pass a filter.
pub(crate) struct List<'a> {
    pub(crate) filter: &'a Filter,
    pub(crate) total: u64,
    /// The values to choose from next.
    pub(crate) facets: &'a Facets,
    pub(crate) page: u64,
    pub(crate) hits: &'a [Hit],
}

/// The records on one page of a list.
pub(crate) fn page_size(host: Host) -> u64 {
    if host == Host::Static { 100 } else { 20 }
}

pub(crate) fn page(
    links: &Links<'_>,
    catalogue: &Catalogue,
    list: &List<'_>,
) -> Result<String, Error> {
    let List {
        filter,
        total,
        hits,
        ..
    } = *list;
    let is_everything = filter.text.is_empty() && filter.facets.is_empty();
    let mut hits_with_findings = Vec::new();
    for hit in hits {
        let findings = match filter.get(Facet::Rule) {
            Some(rule) => catalogue
                .findings(&hit.id)?
                .into_iter()
                .filter(|f| f.rule == rule)
                .collect(),
            None => Vec::new(),
        };
        hits_with_findings.push((hit, findings));
    }
    let content = html! {
        h1 { @if is_everything { (count(total, "record")) } @else { (count(total, "record")) " found" } }
        @if links.host == Host::Server { (search_form(links, filter)) }
        @if !filter.facets.is_empty() {
            ul.chips.chosen aria-label="Filters" {
                @for (facet, value) in &filter.facets {
                    li {
                        a href=(links.to(&links.host.list(&filter.without(*facet), 1))) title="Remove this filter" {
                            (heading(*facet)) ": " (label(*facet, value)) span aria-hidden="true" { " ×" }
                        }
                    }
                }
            }
        }
        a.to-facets href="#facets" { "Narrow by type, year, language or access" }
        div.browse {
            section aria-label="Records" {
                @if hits.is_empty() && !is_everything {
                    p.lead { "Nothing matches. Try fewer words, or remove a filter." }
                }
                ol.hits { @for (hit, findings) in &hits_with_findings { li { (self::hit(links, hit, findings)) } } }
                (paging(links, list))
            }
            nav.facets #facets aria-label="Narrow the list" { (facets(links, list)) }
        }
    };
    let head = html! { @if !is_everything { meta name="robots" content="noindex"; } };
    let title = if filter.text.is_empty() {
        "Browse"
    } else {
        &filter.text
    };
    Ok(layout::page(
        links,
        Some(Section::Browse),
        title,
        &head,
        &content,
    ))
}

fn search_form(links: &Links<'_>, filter: &Filter) -> Markup {
    html! {
        form.search role="search" action=(links.to("")) {
            input type="search" name="q" value=(filter.text) aria-label="Search the records"
                placeholder="Title, author, subject, abstract…";
            @for (facet, value) in &filter.facets { input type="hidden" name=(facet.name()) value=(value); }
            button.button { "Search" }
        }
    }
}

fn hit(links: &Links<'_>, hit: &Hit, findings: &[Finding]) -> Markup {
    html! {
        h2 dir="auto" { a href=(links.to(&links.host.record(&hit.slug))) { (hidden(hit.title.as_deref().unwrap_or(UNTITLED))) } }
        @if let Some(byline) = &hit.byline { p.byline dir="auto" { (hidden(byline)) } }
        p.remark {
            (list_of([hit.genre.clone(), hit.year.map(|year| year.to_string())]))
            @if let Some(access) = &hit.access { " " (labels::access_badge(access, "")) }
        }
        @for finding in findings.iter().take(FINDINGS) {
            p.finding.(finding.severity) {
                strong { (finding.severity) } " " (hidden(&finding.message))
                @if let Some(at) = &finding.location {
                    // The folders of whoever loaded the file are not for publishing.
                    " " span.remark { (at.file.rsplit(['/', '\\']).next().unwrap_or_default()) @if let Some(line) = at.line { ", line " (line) } }
                }
                @if let Some(help) = &finding.help { br; span.remark { (hidden(help)) } }
            }
        }
        @if findings.len() > FINDINGS { p.remark { "and " (thousands((findings.len() - FINDINGS) as u64)) " more" } }
    }
}

fn facets(links: &Links<'_>, list: &List<'_>) -> Markup {
    let items = |facet: Facet, values: &[(String, u64)]| {
        html! {
            ul {
                @for (value, records) in values {
                    @let chosen = list.filter.get(facet) == Some(value);
                    @let next = if chosen { list.filter.without(facet) } else { list.filter.with(facet, value) };
                    li {
                        a href=(links.to(&links.host.list(&next, 1))) rel="nofollow" aria-current=[chosen.then_some("true")] {
                            span { (label(facet, value)) } " " span.count { (thousands(*records)) }
                        }
                    }
                }
            }
        }
    };
    html! {
        @for (facet, values) in list.facets.values.iter().filter(|(_, values)| !values.is_empty()) {
            @let (first, rest) = values.split_at(values.len().min(SHOWN));
            section {
                h2 { (heading(*facet)) }
                (items(*facet, first))
                @if !rest.is_empty() { details.more { summary { (rest.len()) " more" } (items(*facet, rest)) } }
            }
        }
    }
}

fn paging(links: &Links<'_>, list: &List<'_>) -> Markup {
    let page = list.page;
    let pages = list.total.div_ceil(page_size(links.host));
    let to = |page| links.to(&links.host.list(list.filter, page));
    html! {
        @if pages > 1 {
            nav.paging aria-label="Pages" {
                span { @if page > 1 { a href=(to(page - 1)) rel="prev" { "← Previous" } } }
                span { "Page " (thousands(page)) " of " (thousands(pages)) }
                span { @if page < pages { a href=(to(page + 1)) rel="next" { "Next →" } } }
            }
        }
    }
}

fn heading(facet: Facet) -> &'static str {
    match facet {
        Facet::Type => "Type",
        Facet::Year => "Year",
        Facet::Language => "Language",
        Facet::Access => "Access",
        Facet::Rule => "Rule",
        Facet::Missing => "Without",
    }
}

fn label(facet: Facet, value: &str) -> String {
    match facet {
        Facet::Language => labels::language(value),
        Facet::Access => labels::access(value).to_owned(),
        _ => value.to_owned(),
    }
}
