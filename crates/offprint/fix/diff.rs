//! A patch as a unified diff.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use offprint_syntax::Patch;
use similar::algorithms::{Capture, DiffHook, NoFinishHook, Replace, myers};
use similar::udiff::UnifiedHunkHeader;
use similar::{ChangeTag, DiffOp, DiffableStr};

const CONTEXT: usize = 3;

pub(super) fn write(
    out: &mut dyn Write,
    name: &str,
    text: &str,
    patch: &Patch,
    colour: bool,
) -> io::Result<()> {
    let (fixed, ends) = apply(text, patch);
    let (old, new) = (text.tokenize_lines(), fixed.tokenize_lines());
    let mut line = |style: Style, text: &str| {
        if colour {
            let is_harmless = |c: char| !c.is_control() || c == '\t';
            let text = text
                .trim_end_matches(['\n', '\r'])
                .replace(|c| !is_harmless(c), "\u{fffd}");
            writeln!(out, "{style}{text}{style:#}")
        } else {
            write!(
                out,
                "{text}{}",
                if text.ends_with('\n') { "" } else { "\n" }
            )
        }
    };
    line(Style::new().bold(), &format!("--- {name}"))?;
    line(Style::new().bold(), &format!("+++ {name}"))?;
    for hunk in similar::group_diff_ops(operations(&old, &new, &ends), CONTEXT) {
        line(
            AnsiColor::Cyan.on_default(),
            &UnifiedHunkHeader::new(&hunk).to_string(),
        )?;
        for change in hunk
            .iter()
            .flat_map(|operation| operation.iter_changes(&old, &new))
        {
            let style = match change.tag() {
                ChangeTag::Equal => Style::new(),
                ChangeTag::Delete => AnsiColor::Red.on_default(),
                ChangeTag::Insert => AnsiColor::Green.on_default(),
            };
            line(style, &format!("{}{}", change.tag(), change.value()))?;
            if !change.value().ends_with_newline() {
                line(Style::new(), "\\ No newline at end of file")?;
            }
        }
    }
    Ok(())
}

/// The fixed text, and where each replacement ends in the old text and in the new.
fn apply(text: &str, patch: &Patch) -> (String, Vec<(usize, usize)>) {
    let (mut fixed, mut ends, mut copied) = (String::new(), Vec::new(), 0);
    for (range, replacement) in patch.replacements() {
        fixed.extend([&text[copied..range.start], replacement]);
        ends.push((range.end, fixed.len()));
        copied = range.end;
    }
    (fixed + &text[copied..], ends)
}

/// Compares the lines from one replacement to the next. All at once, a large file with many changes
/// would take quadratic time.
fn operations(old: &[&str], new: &[&str], ends: &[(usize, usize)]) -> Vec<DiffOp> {
    let starts = |lines: &[&str]| -> Vec<usize> {
        lines
            .iter()
            .scan(0, |at, line| Some(std::mem::replace(at, *at + line.len())))
            .collect()
    };
    let (old_starts, new_starts) = (starts(old), starts(new));
    let cuts = ends.iter().filter_map(|(old_end, new_end)| {
        // The next line, if it starts as far from the replacement in both texts.
        let old_line = old_starts.partition_point(|start| start <= old_end);
        let new_start = new_end + (old_starts.get(old_line)? - old_end);
        Some((old_line, new_starts.binary_search(&new_start).ok()?))
    });
    let mut hook = NoFinishHook::new(Replace::new(Capture::new()));
    let mut from = (0, 0);
    for to in cuts.chain([(old.len(), new.len())]) {
        if to.0 > from.0 && to.1 >= from.1 || to == (old.len(), new.len()) {
            let Ok(()) = myers::diff(&mut hook, old, from.0..to.0, new, from.1..to.1);
            from = to;
        }
    }
    let mut hook = hook.into_inner();
    let Ok(()) = hook.finish();
    hook.into_inner().into_ops()
}
