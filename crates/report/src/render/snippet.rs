//! One finding as a terminal shows it.

use std::io::{self, Write};

use offprint_model::{Applicability, Excerpt, Finding};
use unicode_width::UnicodeWidthStr;

use super::palette::Palette;
use crate::words::{shortened, visible};

/// The characters of a message, past which its middle is left out.
const MESSAGE: usize = 600;
/// The characters of source that are shown before the marked stretch, in it, and after it.
const BEFORE: usize = 50;
const MARKED: usize = 80;
const AFTER: usize = 30;
/// The length up to which a line is shown whole.
const WHOLE: usize = 120;

/// Writes a finding, and then `remarks`, each a heading and a line of text.
pub(super) fn write(
    out: &mut dyn Write,
    finding: &Finding,
    remarks: &[(&str, String)],
    palette: Palette,
) -> io::Result<()> {
    let grade = palette.severity(finding.severity);
    let bold = palette.bold();
    let gutter = palette.gutter();
    let rule = visible(&finding.rule);
    let message = shortened(&finding.message, MESSAGE);
    writeln!(
        out,
        "{grade}{}[{rule}]{grade:#}{bold}: {message}{bold:#}",
        finding.severity
    )?;

    let location = finding.location.as_ref();
    let number = location
        .and_then(|at| at.line)
        .map(|line| line.to_string())
        .unwrap_or_default();
    let margin = " ".repeat(number.len().max(1));
    if let Some(location) = location {
        writeln!(
            out,
            "{margin}{gutter}-->{gutter:#} {}",
            visible(&location.in_words())
        )?;
    }
    let label = finding
        .label
        .as_deref()
        .map(|label| shortened(label, MESSAGE));
    let excerpt = location.and_then(|at| at.excerpt.as_ref());
    if let Some(excerpt) = excerpt {
        let [before, marked, after] = window(excerpt);
        let line = format!("{before}{marked}{after}");
        let indent = " ".repeat(before.width());
        let carets = "^".repeat(marked.width().max(1));
        let label = label
            .as_ref()
            .map(|label| format!(" {label}"))
            .unwrap_or_default();
        writeln!(out, "{margin} {gutter}|{gutter:#}")?;
        writeln!(out, "{gutter}{number:>1} |{gutter:#} {}", line.trim_end())?;
        writeln!(
            out,
            "{margin} {gutter}|{gutter:#} {indent}{grade}{carets}{label}{grade:#}"
        )?;
    }

    let mut remark = |heading: &str, text: &str| {
        let text = shortened(text, MESSAGE);
        writeln!(
            out,
            "{margin} {gutter}={gutter:#} {bold}{heading}{bold:#}: {text}"
        )
    };
    if excerpt.is_none() {
        label.iter().try_for_each(|label| remark("where", label))?;
        finding
            .record
            .iter()
            .try_for_each(|record| remark("record", record))?;
    }
    finding
        .details
        .iter()
        .try_for_each(|detail| remark("why", detail))?;
    help(finding)
        .iter()
        .try_for_each(|help| remark("help", help))?;
    remarks
        .iter()
        .try_for_each(|(heading, text)| remark(heading, text))?;
    writeln!(out)
}

/// The advice of a finding, and whether `offprint fix` follows it.
pub(super) fn help(finding: &Finding) -> Option<String> {
    let command = crate::words::fix_command(finding.fix_needs_converting);
    let fix = finding.fix.map(|fix| match fix {
        Applicability::Safe => format!("`{command}` corrects this"),
        Applicability::Unsafe => format!("`{command} --unsafe` corrects this"),
    });
    match (finding.help.as_deref(), fix) {
        (Some(help), Some(fix)) if !help.contains("`offprint fix") => {
            Some(format!("{}; {fix}", help.trim_end_matches('.')))
        }
        (help, fix) => help.map(str::to_owned).or(fix),
    }
}

/// What stands before the marked stretch, in it and after it, cut to fit a terminal.
pub fn window(excerpt: &Excerpt) -> [String; 3] {
    let text = excerpt.text.as_str();
    let start = text.floor_char_boundary(excerpt.highlight.start);
    let end = text.floor_char_boundary(excerpt.highlight.end).max(start);
    let [before, marked, after] =
        [&text[..start], &text[start..end], &text[end..]].map(|part| visible(part).into_owned());
    if text.chars().count() <= WHOLE {
        return [before, marked, after];
    }
    let before = match before.char_indices().rev().nth(BEFORE) {
        Some(_) if before.trim().is_empty() => String::new(),
        Some((at, _)) => format!("…{}", &before[at..]),
        None => before,
    };
    match cut(&marked, MARKED) {
        Some(marked) => [before, marked, String::new()],
        None => [before, marked, cut(&after, AFTER).unwrap_or(after)],
    }
}

fn cut(text: &str, limit: usize) -> Option<String> {
    text.char_indices()
        .nth(limit)
        .map(|(at, _)| format!("{}…", &text[..at]))
}
