//! What a landing page tells search engines.

use std::borrow::Cow;

use jiff::civil::Date;
use maud::{Markup, PreEscaped, html};
use offprint_check::values::text::plain;
use offprint_crosswalk::summary::{
    Availability, Genre, Role, Summary, calendar_date, link_address, schema_org,
};

use crate::links::Links;

/// The tags that Google Scholar reads.
pub(super) fn scholar(links: &Links<'_>, work: &Summary<'_>) -> Markup {
    let version = work.main_version();
    let citation = &version.citation;
    let institution = [Role::Institution, Role::Publisher]
        .into_iter()
        .find_map(|role| {
            work.entities()
                .find_map(|entity| entity.agents(role).next())
        });
    let institution = |genre| {
        institution
            .filter(|_| work.genre == Some(genre))
            .map(|i| i.name.clone())
    };
    let is_paper = work.genre == Some(Genre::CONFERENCE_PAPER);
    let container = match (is_paper, &citation.isbn) {
        (true, _) => "citation_conference_title",
        (false, Some(_)) => "citation_inbook_title",
        (false, None) => "citation_journal_title",
    };
    let pdf = readable_copies(links, work).find(|copy| copy.format == Some("application/pdf"));
    let tags = [
        (
            "citation_publication_date",
            publication_date(work).map(Cow::from),
        ),
        (
            "citation_online_date",
            online_date(links, work).map(Cow::from),
        ),
        (
            container,
            citation
                .container
                .clone()
                .or(citation.event.clone().filter(|_| is_paper)),
        ),
        ("citation_issn", citation.issn.clone()),
        ("citation_isbn", citation.isbn.clone()),
        ("citation_volume", citation.volume.clone()),
        ("citation_issue", citation.issue.clone()),
        ("citation_firstpage", citation.first_page.clone()),
        ("citation_lastpage", citation.last_page.clone()),
        (
            "citation_dissertation_institution",
            institution(Genre::THESIS),
        ),
        (
            "citation_technical_report_institution",
            institution(Genre::REPORT),
        ),
        ("citation_doi", work.doi().map(Cow::from)),
        ("citation_language", work.language_tag().map(Cow::from)),
        (
            "citation_pdf_url",
            pdf.and_then(|copy| link_address(copy.uri?)),
        ),
    ];
    html! {
        @if let Some(title) = work.title() { meta name="citation_title" content=(plain(title)); }
        @for author in &work.authors {
            meta name="citation_author" content=(plain(&author.name));
            @for name in &author.affiliations { meta name="citation_author_institution" content=(plain(name)); }
        }
        @for (name, value) in tags {
            @if let Some(value) = value { meta name=(name) content=(plain(&value)); }
        }
    }
}

/// The work as schema.org, in an element that no text of the record can end.
pub(super) fn json_ld(links: &Links<'_>, work: &Summary<'_>, page: &str) -> Markup {
    let mut document = schema_org::document(work, Some(links.today));
    document["mainEntityOfPage"] = serde_json::json!({ "@id": page });
    let json = document.to_string().replace('<', "\\u003c");
    html! { script type="application/ld+json" { (PreEscaped(json)) } }
}

/// The copies on the web that nothing is known to keep a reader from, the open ones first and
/// among them those of the main version.
pub(super) fn readable_copies<'a>(
    links: &Links<'_>,
    work: &'a Summary<'a>,
) -> impl Iterator<Item = &'a Summary<'a>> {
    let copies = work.main_version().copies().chain(work.copies());
    let on_the_web = copies.filter(|copy| copy.uri.and_then(link_address).is_some());
    let mut open = Vec::new();
    let mut unstated = Vec::new();
    for copy in on_the_web {
        match copy.availability(links.today) {
            Some(Availability::Open | Availability::EmbargoEnded(_)) => open.push(copy),
            None => unstated.push(copy),
            Some(_) => {}
        }
    }
    open.into_iter().chain(unstated)
}

/// The day of deposit with slashes, once it has come.
fn online_date(links: &Links<'_>, work: &Summary<'_>) -> Option<String> {
    let day: Date = calendar_date(work.deposited?)?.parse().ok()?;
    (day <= links.today).then(|| day.strftime("%Y/%m/%d").to_string())
}

/// The whole date with slashes, or else the year alone.
fn publication_date(work: &Summary<'_>) -> Option<String> {
    let day = calendar_date(work.date?).filter(|date| date.len() == "YYYY-MM-DD".len());
    day.map(|day| day.replace('-', "/"))
        .or(work.year().map(|year| year.to_string()))
}
