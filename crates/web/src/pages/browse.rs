//! Lists of records, with search, facets and paging.

use maud::{Markup, html};
use offprint_model::Finding;
use offprint_repo::{Catalogue, Facet, Facets, Filter, Heading, Hit, Order};
use offprint_report::{count, thousands};

use super::layout::{self, Section};
use super::tree::list_of;
use super::{headings, labels};
use crate::documents::{TURTLE, VOID};
use crate::links::{Host, Links};
use crate::mailboxes::hidden;
use crate::{Error, UNTITLED};

/// The values of a facet that are shown before the rest are folded away.
const SHOWN: usize = 8;
/// The findings of one rule that are shown for one record.
const FINDINGS: usize = 5;

/// One page of the records that pass a filter.
pub(crate) struct List<'a> {
    pub(crate) filter: &'a Filter,
    /// The authors, subjects, journals and funders that the filter asks for.
    pub(crate) headings: &'a [Heading],
    pub(crate) total: u64,
    /// The values to choose from next.
    pub(crate) facets: Option<&'a Facets>,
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
    let records = count(total, "record") + if is_everything { "" } else { " found" };
    let main_heading = list.headings.first();
    let namesakes = main_heading
        .map(|heading| catalogue.namesakes(heading))
        .transpose()?;
    let facets = list.facets.filter(|_| total > 0);
    let content = html! {
        @if let Some(heading) = main_heading {
            (headings::introduction(links, heading, &namesakes.unwrap_or_default()))
        } @else {
            // The IRI of the dataset leads here.
            h1 { (records) } @if is_everything { span #dataset {} }
        }
        @if links.host == Host::Server { (search_form(links, filter)) }
        (chosen(links, list))
        @if facets.is_some() { a.to-facets href="#facets" { "Narrow by type, year, language or access" } }
        div.browse.whole[facets.is_none()] {
            section aria-label="Records" {
                div.above {
                    @if main_heading.is_some() { p { (records) } }
                    @if total > 1 { (orders(links, filter)) }
                }
                @if hits.is_empty() && !is_everything {
                    p.lead { "Nothing matches. Try fewer words, or remove a filter." }
                }
                ol.hits { @for (hit, findings) in &hits_with_findings { li { (self::hit(links, hit, findings)) } } }
                (paging(links, list))
            }
            @if let Some(facets) = facets {
                nav.facets #facets aria-label="Narrow the list" { (self::facets(links, filter, facets)) }
            }
        }
    };
    let head = html! {
        @if is_everything {
            link rel="describedby" type=(TURTLE) href=(links.to(VOID));
        } @else {
            meta name="robots" content="noindex";
        }
    };
    let title = match main_heading {
        _ if !filter.text.is_empty() => &filter.text,
        Some(heading) => &heading.label,
        None => "Browse",
    };
    Ok(layout::page(
        links,
        Some(Section::Browse),
        title,
        &head,
        &content,
    ))
}

/// The values of the filter, each as a link that takes it away.
fn chosen(links: &Links<'_>, list: &List<'_>) -> Markup {
    let filter = list.filter;
    let label = |facet, value| match list.headings.iter().find(|heading| heading.facet == facet) {
        Some(heading) => heading.label.clone(),
        None => label(facet, value),
    };
    let is_said_by_title = links.host == Host::Static && !list.headings.is_empty();
    html! {
        @if !filter.facets.is_empty() && !is_said_by_title {
            ul.chips.chosen aria-label="Filters" {
                @for (facet, value) in &filter.facets {
                    li {
                        a href=(links.to(&links.host.list(&filter.without(*facet), 1))) title="Remove this filter" {
                            (labels::facet(*facet)) ": " bdi { (label(*facet, value)) } span aria-hidden="true" { " ×" }
                        }
                    }
                }
            }
        }
    }
}

fn orders(links: &Links<'_>, filter: &Filter) -> Markup {
    let orders = links.host.orders().iter().copied();
    let orders = orders.filter(|order| *order != Order::Relevance || !filter.text.is_empty());
    html! {
        nav.orders aria-label="Order of the list" {
            span { "Sort by" }
            @for order in orders {
                @let current = (order == filter.effective_order()).then_some("true");
                a href=(links.to(&links.host.list(&filter.in_order(order), 1))) rel="nofollow" aria-current=[current] {
                    @match order {
                        Order::Relevance => "Relevance",
                        Order::Newest => "Newest",
                        Order::Oldest => "Oldest",
                        Order::Title => "Title",
                    }
                }
            }
        }
    }
}

fn search_form(links: &Links<'_>, filter: &Filter) -> Markup {
    html! {
        form.search role="search" action=(links.to("")) {
            input type="search" name="q" value=(filter.text) aria-label="Search the records"
                placeholder=(if filter.facets.is_empty() { "Title, author, subject, abstract…" } else { "Within this list…" });
            @for (facet, value) in &filter.facets { input type="hidden" name=(facet.name()) value=(value); }
            @if filter.order != Order::default() { input type="hidden" name="sort" value=(filter.order.name()); }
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

fn facets(links: &Links<'_>, filter: &Filter, facets: &Facets) -> Markup {
    let items = |facet: Facet, values: &[(String, u64)]| {
        html! {
            ul {
                @for (value, records) in values {
                    @let chosen = filter.get(facet) == Some(value);
                    @let next = if chosen { filter.without(facet) } else { filter.with(facet, value) };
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
        @for (facet, values) in facets.values.iter().filter(|(_, values)| !values.is_empty()) {
            @let (first, rest) = values.split_at(values.len().min(SHOWN));
            section {
                h2 { (labels::facet(*facet)) }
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

fn label(facet: Facet, value: &str) -> String {
    match facet {
        Facet::Language => labels::language(value),
        Facet::Access => labels::access(value).to_owned(),
        _ => value.to_owned(),
    }
}
