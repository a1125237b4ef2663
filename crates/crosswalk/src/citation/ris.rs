//! RIS: a line for each value, with a tag of two characters. It has no escapes.

use std::fmt::Write;

use super::Reference;
use super::kind::Form;

/// The entry before its key and after it.
pub(super) fn write(reference: &Reference) -> (String, String) {
    let mut lines = Lines::default();
    for author in &reference.authors {
        lines.add("AU", Some(&author.inverted()));
    }
    // In a book, A2 is the editor of its series.
    let editor_tag = match reference.kind.ris {
        "BOOK" => "A3",
        _ => "A2",
    };
    for editor in &reference.editors {
        lines.add(editor_tag, Some(&editor.inverted()));
    }
    lines.add("TI", reference.title.as_deref());
    add_container(&mut lines, reference);
    lines.add("PY", reference.year());
    lines.add("DA", date(reference).as_deref());
    lines.add("VL", reference.volume.as_deref());
    lines.add("IS", reference.issue.as_deref());
    if reference.first_page.is_some() {
        lines.add("SP", reference.first_page.as_deref());
        lines.add("EP", reference.last_page.as_deref());
    }
    lines.add("PB", reference.publisher.as_deref());
    lines.add("M3", reference.kind.label);
    lines.add("SN", reference.isbn.as_deref());
    lines.add("SN", reference.issn.as_deref());
    lines.add("DO", reference.doi.as_deref());
    lines.add("UR", reference.url.as_deref());
    lines.add("LA", reference.language.as_deref());
    lines.add("N1", reference.note.as_deref());
    lines.add("AB", reference.summary.as_deref());
    for keyword in &reference.keywords {
        lines.add("KW", Some(keyword));
    }
    lines.add("ER", Some(""));
    let start = format!("TY  - {}\r\nID  - ", reference.kind.ris);
    (start, format!("\r\n{}", lines.0))
}

fn add_container(lines: &mut Lines, reference: &Reference) {
    let container = reference.container.as_deref();
    let event = reference.event.as_deref();
    if reference.kind.form == Form::Paper {
        // T2 is the conference and C3 its proceedings, but many programs read only T2.
        lines.add("T2", event.or(container));
        lines.add("C3", container);
    } else {
        lines.add("T2", container.or(event));
        lines.add("N1", event.filter(|_| container.is_some()));
    }
    lines.add("T3", reference.series.as_deref());
}

/// `YYYY/MM/DD/`, in which the day may be empty. A lone year needs no more than `PY`.
fn date(reference: &Reference) -> Option<String> {
    match reference.date_parts()[..] {
        [year, month, day] => Some(format!("{year:04}/{month:02}/{day:02}/")),
        [year, month] => Some(format!("{year:04}/{month:02}//")),
        _ => None,
    }
}

#[derive(Default)]
struct Lines(String);

impl Lines {
    fn add(&mut self, tag: &str, value: Option<&str>) {
        if let Some(value) = value {
            _ = write!(self.0, "{tag}  - {value}\r\n");
        }
    }
}
