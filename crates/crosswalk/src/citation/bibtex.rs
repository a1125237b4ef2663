//! BibTeX. Letters stay in UTF-8, and whatever TeX would take for a command is escaped.

use std::fmt::Write;

use super::Reference;
use super::kind::Form;
use super::reference::Name;

/// The macros that every style defines.
const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];

/// The entry before its key and after it.
pub(super) fn write(reference: &Reference) -> (String, String) {
    let mut fields = Fields::default();
    fields.names("author", &reference.authors);
    fields.names("editor", &reference.editors);
    fields.raw("title", reference.title.as_deref().map(title));
    add_container(&mut fields, reference);
    add_date(&mut fields, reference);
    fields.text("volume", reference.volume.as_deref());
    fields.text("number", reference.issue.as_deref());
    fields.text("pages", reference.pages("--").as_deref());
    let publisher = match reference.kind.form {
        Form::Thesis if reference.is_from_institution => "school",
        Form::Report => "institution",
        _ => "publisher",
    };
    fields.raw(publisher, reference.publisher.as_deref().map(one_item));
    fields.text("issn", reference.issn.as_deref());
    fields.text("isbn", reference.isbn.as_deref());
    fields.raw("doi", reference.doi.as_deref().map(verbatim));
    fields.raw("url", reference.url.as_deref().map(verbatim));
    fields.text("language", reference.language.as_deref());
    fields.text("note", reference.note.as_deref());
    fields.text("abstract", reference.summary.as_deref());
    fields.raw("keywords", keywords(&reference.keywords));
    let start = format!("@{}{{", reference.kind.bibtex);
    (start, format!(",\n{}}}\n", fields.0))
}

fn add_container(fields: &mut Fields, reference: &Reference) {
    let kind = reference.kind;
    let container = reference.container.as_deref();
    let event = reference.event.as_deref();
    match kind.bibtex {
        "article" => fields.text("journal", container),
        "incollection" => fields.text("booktitle", container),
        "inproceedings" => fields.text("booktitle", container.or(event)),
        _ => fields.text("howpublished", container),
    }
    fields.text("eventtitle", event);
    fields.text("series", reference.series.as_deref());
    fields.text("type", kind.label);
}

fn add_date(fields: &mut Fields, reference: &Reference) {
    let parts = reference.date_parts();
    fields.text("year", reference.year());
    let index = parts.get(1).and_then(|month| month.checked_sub(1));
    if let Some(month) = index.and_then(|index| MONTHS.get(usize::from(index))) {
        _ = writeln!(fields.0, "  month = {month},");
    }
    // Only biblatex has a place for the day.
    let day = reference.date.as_deref().filter(|_| parts.len() == 3);
    fields.text("date", day);
}

/// The lines of an entry.
#[derive(Default)]
struct Fields(String);

impl Fields {
    /// Adds a field whose value is TeX already.
    fn raw(&mut self, name: &str, value: Option<String>) {
        if let Some(value) = value {
            _ = writeln!(self.0, "  {name} = {{{value}}},");
        }
    }

    fn text(&mut self, name: &str, value: Option<&str>) {
        self.raw(name, value.map(escape));
    }

    fn names(&mut self, field: &str, names: &[Name]) {
        let names: Vec<_> = names.iter().map(name).collect();
        self.raw(field, (!names.is_empty()).then(|| names.join(" and ")));
    }
}

/// "Family, Given", or else one group, which BibTeX neither splits nor shortens.
fn name(name: &Name) -> String {
    let part = |part: &str| {
        if part.contains(',') {
            group(part)
        } else {
            one_item(part)
        }
    };
    match &name.parts {
        Some(parts) => format!("{}, {}", part(&parts.family), part(&parts.given)),
        None => group(&name.written),
    }
}

/// A text that stays one item in a list, whose items have "and" between them.
fn one_item(text: &str) -> String {
    if text.split(' ').any(|word| word.eq_ignore_ascii_case("and")) {
        group(text)
    } else {
        escape(text)
    }
}

fn keywords(keywords: &[String]) -> Option<String> {
    let keyword = |word: &String| {
        if word.contains(',') {
            group(word)
        } else {
            escape(word)
        }
    };
    let keywords: Vec<_> = keywords.iter().map(keyword).collect();
    (!keywords.is_empty()).then(|| keywords.join(", "))
}

/// A title whose capitals no style lowers, since any of them may belong to a name.
fn title(text: &str) -> String {
    let has_capital = |word: &str| word.contains(char::is_uppercase);
    let words: Vec<_> = text.split(' ').collect();
    let runs = words.chunk_by(|one, next| has_capital(one) == has_capital(next));
    let runs = runs.map(|run| {
        let run = run.join(" ");
        if has_capital(&run) {
            group(&run)
        } else {
            escape(&run)
        }
    });
    runs.collect::<Vec<_>>().join(" ")
}

fn group(text: &str) -> String {
    let text = escape(text);
    // BibTeX takes a group that starts with a command for one accented letter, and lowers it.
    let guard = if text.starts_with('\\') { "{}" } else { "" };
    format!("{{{guard}{text}}}")
}

fn escape(text: &str) -> String {
    let mut tex = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' | '%' | '$' | '#' | '_' => tex.extend(['\\', character]),
            // BibTeX counts `\{` as a brace too, so a lone one would swallow the entries after it.
            '{' => tex.push_str("\\textbraceleft{}"),
            '}' => tex.push_str("\\textbraceright{}"),
            '\\' => tex.push_str("\\textbackslash{}"),
            '~' => tex.push_str("\\textasciitilde{}"),
            '^' => tex.push_str("\\textasciicircum{}"),
            '<' => tex.push_str("\\textless{}"),
            '>' => tex.push_str("\\textgreater{}"),
            '|' => tex.push_str("\\textbar{}"),
            _ => tex.push(character),
        }
    }
    tex
}

/// An address or a DOI. Styles print these as they are, so nothing in them can be escaped for TeX.
fn verbatim(text: &str) -> String {
    text.replace('{', "%7B")
        .replace('}', "%7D")
        .replace('\\', "%5C")
}
