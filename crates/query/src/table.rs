//! Answers as aligned columns.

use std::io::Write;

use oxigraph::model::Term;
use unicode_width::UnicodeWidthStr;

use super::QueryError;

/// The widest that a column is made. A longer cell goes on in the next line.
const WIDEST: usize = 60;

pub(super) fn write(
    names: &[&str],
    rows: impl Iterator<Item = Result<Vec<Option<Term>>, QueryError>>,
    out: &mut impl Write,
) -> Result<(), QueryError> {
    let cells = |row: Vec<Option<Term>>| {
        row.iter()
            .map(|term| cell(term.as_ref()))
            .collect::<Vec<_>>()
    };
    let rows = rows
        .map(|row| row.map(cells))
        .collect::<Result<Vec<_>, _>>()?;
    let mut widths: Vec<_> = names.iter().map(|name| name.width()).collect();
    for (column, lines) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = lines
            .iter()
            .map(|line| line.width())
            .fold(widths[column], usize::max);
    }
    let mut line = |cells: &mut dyn Iterator<Item = &str>| {
        let padded = cells
            .zip(&widths)
            .map(|(cell, width)| cell.to_owned() + &" ".repeat(width - cell.width()));
        writeln!(out, "{}", padded.collect::<Vec<_>>().join("  ").trim_end())
    };
    line(&mut names.iter().copied())?;
    let rules: Vec<_> = widths.iter().map(|width| "─".repeat(*width)).collect();
    line(&mut rules.iter().map(String::as_str))?;
    for row in &rows {
        for index in 0..row.iter().map(Vec::len).max().unwrap_or(1) {
            line(
                &mut row
                    .iter()
                    .map(|lines| lines.get(index).map_or("", String::as_str)),
            )?;
        }
    }
    Ok(writeln!(
        out,
        "\n{} {}",
        rows.len(),
        if rows.len() == 1 { "row" } else { "rows" }
    )?)
}

/// The lines of a cell. They break between words, so an IRI stays whole.
fn cell(term: Option<&Term>) -> Vec<String> {
    let text = match term {
        None => String::new(),
        Some(Term::NamedNode(iri)) => offprint_vocab::compact(iri.as_str())
            .trim_matches(['<', '>'])
            .to_owned(),
        Some(Term::Literal(literal)) => literal.value().to_owned(),
        Some(other) => other.to_string(),
    };
    let mut lines = vec![String::new()];
    for word in text.split_whitespace() {
        // A control character in a record must not drive the terminal.
        let word = word.replace(char::is_control, "\u{fffd}");
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line = word,
            Some(line) if line.width() + word.width() < WIDEST => line.extend([" ", &word]),
            _ => lines.push(word),
        }
    }
    lines
}
