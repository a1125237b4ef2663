//! The page on which a person has a record checked.

mod listing;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use maud::{Markup, html};
use offprint_check::Profile;
use offprint_report::{count, thousands};
use offprint_syntax::{Document, Format};

use super::layout::{self, Section};
use crate::links::Links;
use crate::submission::{Report, Submission, Tally};

/// The bytes of a fixed text up to which the page also shows it.
const SHOWN_BYTES: usize = 100_000;

/// The form, with the reason why what was sent could not be checked.
pub(crate) fn form_page(
    links: &Links<'_>,
    sent: Option<&Submission>,
    refusal: Option<&str>,
) -> String {
    let content = html! {
        h1 { "Check a record" }
        p.lead {
            "See what is wrong in your metadata, line by line, and get it back with the safe fixes made. "
            "Nothing that you send is stored or published."
        }
        @if let Some(reason) = refusal { p.finding.error.refusal role="alert" { (reason) } }
        (form(links, sent))
    };
    layout::page(
        links,
        Some(Section::Check),
        "Check a record",
        &html! {},
        &content,
    )
}

/// What was found, and the form for the next try.
pub(crate) fn report_page(links: &Links<'_>, sent: &Submission, report: &Report) -> String {
    let verdict = match (report.records, report.found.total()) {
        (0, 0) => "No record found".to_owned(),
        (_, 0) => "Nothing is wrong".to_owned(),
        _ => in_words(report.found),
    };
    let hidden = report.found.total() - report.findings.len() as u64;
    let content = html! {
        p.eyebrow.facts { span.genre { "Check" } span dir="auto" { (sent.file.as_deref().unwrap_or("Pasted text")) } }
        h1 { (verdict) }
        p.lead { (scope(report)) }
        (fixes(sent, report))
        section {
            h2 { @if report.findings.is_empty() { "The text" } @else { "Findings" } }
            @if hidden > 0 {
                p.lead { "The first " (thousands(report.findings.len() as u64)) " are shown, and there are " (thousands(hidden)) " more." }
            }
            (listing::listing(report))
        }
        section { h2 { "Check again" } (form(links, Some(sent))) }
    };
    layout::page(links, Some(Section::Check), &verdict, &html! {}, &content)
}

fn form(links: &Links<'_>, sent: Option<&Submission>) -> Markup {
    let chosen = sent.and_then(|sent| sent.profile);
    html! {
        form.check method="post" action=(links.to("check")) enctype="multipart/form-data" {
            label for="record" { "Paste a record" }
            // A parser drops the line break that follows the tag, and would else drop the text's own.
            textarea #record name="record" rows="12" spellcheck="false" autocapitalize="off" {
                "\n" (sent.and_then(Submission::pasted_text).unwrap_or_default())
            }
            label for="file" { "Or choose a file" }
            input #file type="file" name="file" aria-describedby="formats";
            p.remark #formats { "XML, CSV, an Excel workbook (xlsx), DC-Text, JSON or RDF, up to 1 MiB. It may hold many records." }
            label for="profile" { "Profile" }
            select #profile name="profile" {
                option value="" { "The one that each record follows" }
                @for profile in Profile::ALL {
                    option value=(profile.name()) selected[chosen == Some(*profile)] { (profile.title()) }
                }
            }
            button.button { "Check" }
        }
    }
}

/// What was checked, and against what.
fn scope(report: &Report) -> String {
    if report.records == 0 {
        return "No record could be read.".to_owned();
    }
    let profiles = report.profiles.iter().map(|name| {
        name.parse()
            .map_or(name.as_str(), |profile: Profile| profile.title())
    });
    let profiles: Vec<_> = profiles.collect();
    format!(
        "{} checked against: {}.",
        count(report.records, "record"),
        profiles.join("; ")
    )
}

fn fixes(sent: &Submission, report: &Report) -> Markup {
    let Some(fixed) = &report.fixed else {
        let has_fixes = report.findings.iter().any(|finding| finding.fix.is_some());
        return html! {
            @if has_fixes && !report.is_fixable {
                p.lead { "A file in this format cannot be fixed here. XML, DC-Text, CSV and xlsx can." }
            } @else if report.records > 0 && report.found.total() > 0 {
                p.lead { "None of these findings has a safe fix, so they need your own changes." }
            }
        };
    };
    // The file is in the link itself, so that the server need not keep it.
    let address = format!(
        "data:application/octet-stream;base64,{}",
        BASE64_STANDARD.encode(fixed)
    );
    let is_shown = report.source.is_some() && fixed.len() <= SHOWN_BYTES;
    html! {
        section.fixes {
            h2 { "The fixed record" }
            p {
                "The safe fixes are made, and nothing else is changed. "
                @if report.left.total() == 0 { "Nothing is left for you to do." } @else { "Left for you: " (in_words(report.left)) "." }
            }
            p.actions { a.button href=(address) download=(fixed_name(sent, fixed)) { "Download the fixed file" } }
            @if is_shown {
                details.more {
                    summary { "Show the fixed text" }
                    textarea readonly rows="16" aria-label="The fixed text" { "\n" (offprint_syntax::decode("fixed", fixed).0.text()) }
                }
            }
        }
    }
}

fn fixed_name(sent: &Submission, fixed: &[u8]) -> String {
    if let Some(name) = &sent.file {
        return format!("fixed-{name}");
    }
    let format = Document::open("fixed", fixed, None).format();
    let names = ["fixed.csv", "fixed.tsv", "fixed.dctext"];
    let name = names
        .into_iter()
        .find(|name| Format::of_name(name) == format);
    name.unwrap_or("fixed.xml").to_owned()
}

/// As in `2 errors and 1 note`.
fn in_words(tally: Tally) -> String {
    let counts = [
        (tally.errors, "error"),
        (tally.warnings, "warning"),
        (tally.notes, "note"),
    ];
    let counts = counts.into_iter().filter(|(number, _)| *number > 0);
    let mut words: Vec<_> = counts.map(|(number, noun)| count(number, noun)).collect();
    let last = words.pop().unwrap_or_default();
    if words.is_empty() {
        last
    } else {
        format!("{} and {last}", words.join(", "))
    }
}
