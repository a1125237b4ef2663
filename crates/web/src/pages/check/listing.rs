//! The lines of a text, each with its findings.

use std::collections::BTreeMap;
use std::ops::Range;

use maud::{Markup, html};
use offprint_model::{Applicability, Excerpt, Finding};
use offprint_report::{count, shortened, thousands, visible, window};

use crate::submission::Report;

/// The lines up to which a text is shown whole. Of a longer one, only those near a finding are.
const WHOLE: usize = 25;
/// The lines that are near a finding, on each side.
const NEAR: u64 = 2;
/// The characters up to which a line is shown whole. A longer one is shown around each finding.
const LINE: usize = 240;
/// The characters of a message, past which its middle is left out.
const MESSAGE: usize = 600;

pub(super) fn listing(report: &Report) -> Markup {
    let mut by_line = BTreeMap::<_, Vec<_>>::new();
    for finding in &report.findings {
        let line = finding.location.as_ref().and_then(|at| at.line);
        by_line.entry(line).or_default().push(finding);
    }
    let text = report.source.as_ref().map_or("", |source| source.text());
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<_> = text.lines().collect();
    let is_table = |findings: &[&Finding]| {
        findings
            .iter()
            .any(|f| f.location.as_ref().is_some_and(|at| at.table.is_some()))
    };

    let mut rows = Vec::new();
    rows.extend(
        by_line
            .remove(&None)
            .map(|findings| row(None, &html! {}, &findings)),
    );
    let mut skipped = 0;
    for (number, line) in (1_u64..).zip(&lines) {
        let near = Some(number.saturating_sub(NEAR))..=Some(number + NEAR);
        let is_start = report.findings.is_empty() && number <= WHOLE as u64;
        if lines.len() > WHOLE && !is_start && by_line.range(near).next().is_none() {
            skipped += 1;
            continue;
        }
        rows.extend(gap(std::mem::take(&mut skipped)));
        let findings = by_line.get(&Some(number)).map_or(&[][..], Vec::as_slice);
        if findings.is_empty() {
            rows.push(row(Some(number), &html! { (shortened(line, LINE)) }, &[]));
        } else if line.chars().nth(LINE).is_none() && !is_table(findings) {
            rows.push(row(Some(number), &marked_line(line, findings), findings));
        } else {
            rows.extend(excerpts(number, findings));
        }
    }
    rows.extend(gap(skipped));
    for (number, findings) in by_line.range(Some(lines.len() as u64 + 1)..) {
        rows.extend(excerpts(number.unwrap_or_default(), findings));
    }
    html! { @if !rows.is_empty() { div.listing { @for row in rows { (row) } } } }
}

fn gap(lines: u64) -> Option<Markup> {
    (lines > 0).then(|| html! { p.gap { (count(lines, "line")) " with no finding" } })
}

/// A row for each place in a line, with what stands around it.
fn excerpts<'a>(number: u64, findings: &'a [&Finding]) -> impl Iterator<Item = Markup> + 'a {
    findings
        .chunk_by(|a, b| excerpt(a) == excerpt(b))
        .map(move |findings| {
            let code = excerpt(findings[0]).map(|excerpt| {
                let [before, marked, after] = window(excerpt);
                html! { (before) @if !marked.is_empty() { mark { (marked) } } (after) }
            });
            row(Some(number), &code.unwrap_or_default(), findings)
        })
}

fn excerpt(finding: &Finding) -> Option<&Excerpt> {
    finding.location.as_ref()?.excerpt.as_ref()
}

fn marked_line(line: &str, findings: &[&Finding]) -> Markup {
    let ranges = findings.iter().filter_map(|finding| {
        let column = usize::try_from(finding.location.as_ref()?.column?).ok()?;
        let (start, _) = line.char_indices().nth(column.checked_sub(1)?)?;
        Some(start..start + excerpt(finding)?.highlight.len())
    });
    marked(line, ranges)
}

/// A text with stretches of it marked. They come in the order of their starts, and may overlap.
fn marked(text: &str, ranges: impl IntoIterator<Item = Range<usize>>) -> Markup {
    let mut done = 0;
    let mut parts = Vec::new();
    for range in ranges {
        let start = text.floor_char_boundary(range.start).max(done);
        let end = text.floor_char_boundary(range.end).max(start);
        parts.push((&text[done..start], &text[start..end]));
        done = end;
    }
    html! {
        @for (before, marked) in parts { (visible(before)) @if !marked.is_empty() { mark { (visible(marked)) } } }
        (visible(&text[done..]))
    }
}

fn row(number: Option<u64>, code: &Markup, findings: &[&Finding]) -> Markup {
    let worst = findings.iter().map(|finding| finding.severity).max();
    html! {
        div class={ "line" @if let Some(severity) = worst { " " (severity) } } {
            span.number { @if let Some(number) = number { (thousands(number)) } }
            code { (code) }
            @if !findings.is_empty() { ul { @for finding in findings { (self::finding(finding)) } } }
        }
    }
}

fn finding(finding: &Finding) -> Markup {
    let place = finding.location.as_ref().and_then(|at| at.table.as_ref());
    let remarks = finding.details.iter().chain(&finding.help);
    let fix = match finding.fix.filter(|_| !finding.fix_needs_converting) {
        Some(Applicability::Safe) => Some("Has a safe fix"),
        _ => None,
    };
    html! {
        li.finding.(finding.severity) {
            p { strong { (finding.severity) } " " (shortened(&finding.message, MESSAGE)) }
            @for remark in remarks { p.remark { (shortened(remark, MESSAGE)) } }
            p.facts {
                @if let Some(fix) = fix { span.sound { (fix) } }
                @if let Some(place) = place { span { (shortened(&place.to_string(), LINE)) } }
                span { (finding.rule) }
            }
        }
    }
}
