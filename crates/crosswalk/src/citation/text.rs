//! A citation for people, by author and year:
//! `Okonkwo, Maren (2024). Salt marshes. Coastal Studies, 31(2), 118–134. https://doi.org/…`

use offprint_check::values::identifier::web_address;

use super::Reference;
use super::kind::Form;
use super::reference::Name;

/// How many names are given before "et al."
const NAMED: usize = 10;

pub(super) fn write(reference: &Reference) -> String {
    let year = reference.year().unwrap_or("n.d.");
    let title = reference.title.as_deref().unwrap_or("[Untitled]");
    let mut sentences = match byline(reference) {
        Some(names) => vec![format!("{names} ({year})"), title.to_owned()],
        None => vec![format!("{} ({year})", without_final_stop(title))],
    };
    sentences.extend(reference.kind.label.map(str::to_owned));
    sentences.extend(appearance(reference));
    // An article is found by its journal.
    if reference.kind.form != Form::Article || reference.container.is_none() {
        sentences.extend(reference.publisher.clone());
    }
    let mut parts: Vec<_> = sentences.iter().map(|text| with_stop(text)).collect();
    let doi = reference.doi.as_deref().and_then(web_address);
    parts.extend(doi.map(Into::into).or_else(|| reference.url.clone()));
    parts.join(" ")
}

fn byline(reference: &Reference) -> Option<String> {
    names(&reference.authors).or_else(|| editors(reference))
}

fn editors(reference: &Reference) -> Option<String> {
    let plural = if reference.editors.len() > 1 { "s" } else { "" };
    Some(format!("{}, ed{plural}.", names(&reference.editors)?))
}

fn names(names: &[Name]) -> Option<String> {
    let first: Vec<_> = names.iter().take(NAMED).map(Name::inverted).collect();
    let more = if names.len() > NAMED { " et al." } else { "" };
    (!first.is_empty()).then(|| first.join("; ") + more)
}

/// Where the work appeared, and its place there.
fn appearance(reference: &Reference) -> Option<String> {
    let wholes = [&reference.container, &reference.event, &reference.series];
    let Some(whole) = wholes.into_iter().flatten().next() else {
        // The record's own citation often repeats the authors and the title.
        let is_repeat =
            |note: &String| reference.title.as_ref().is_some_and(|t| has_start(note, t));
        return reference.note.clone().filter(|note| !is_repeat(note));
    };
    let is_in_book =
        matches!(reference.kind.form, Form::Chapter | Form::Paper) && reference.container.is_some();
    let whole = match editors(reference).filter(|_| !reference.authors.is_empty()) {
        Some(editors) if is_in_book => format!("In {editors}, {whole}"),
        _ if is_in_book => format!("In {whole}"),
        _ => whole.clone(),
    };
    let number = match (&reference.volume, &reference.issue) {
        (Some(volume), Some(issue)) => Some(format!("{volume}({issue})")),
        (None, Some(issue)) => Some(format!("no. {issue}")),
        (volume, None) => volume.clone(),
    };
    let parts = [Some(whole), number, reference.pages("–")];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

/// Whether a text has the first words of a title, in any letter case.
fn has_start(text: &str, title: &str) -> bool {
    let start: String = title.to_lowercase().chars().take(20).collect();
    text.to_lowercase().contains(&start)
}

fn without_final_stop(text: &str) -> &str {
    text.strip_suffix('.').unwrap_or(text)
}

fn with_stop(text: &str) -> String {
    let text = text.trim_end_matches([',', ';', ':', ' ']);
    let has_stop = text.ends_with(['.', '?', '!', '。']);
    format!("{text}{}", if has_stop { "" } else { "." })
}

#[cfg(test)]
mod tests {
    use offprint_model::{Description, DescriptionSet, Statement};

    use super::*;
    use crate::summary::Summary;

    fn text(fields: &[(&str, &str)]) -> String {
        let mut description = Description::default();
        for (name, value) in fields {
            let property = offprint_vocab::expand(name).unwrap();
            description
                .statements
                .push(Statement::literal(property, *value));
        }
        let set = DescriptionSet::new(vec![description]);
        let reference = Reference::of(&Summary::of(&set), jiff::civil::Date::MAX);
        reference.or_url("https://site.example/7").text()
    }

    #[test]
    fn an_article_is_cited_by_its_journal_and_its_doi() {
        let cited = text(&[
            ("dc:title", "Do <i>tides</i> turn?"),
            ("dc:creator", "Lind, A.; Berg, B."),
            ("dc:type", "Article"),
            ("dc:date", "2004-05"),
            ("dc:publisher", "Tideline Press"),
            ("dc:identifier", "doi:10.5555/7"),
            ("dcterms:bibliographicCitation", "Coasts 31(2), 118-34"),
        ]);
        assert_eq!(
            cited,
            "Lind, A.; Berg, B. (2004). Do tides turn? Coasts, 31(2), 118–134. https://doi.org/10.5555/7"
        );
    }

    #[test]
    fn a_work_without_author_or_date_starts_with_its_title() {
        let cited = text(&[
            ("dc:title", "Tides."),
            ("dc:type", "Report"),
            ("dc:publisher", "Harbour Office"),
        ]);
        assert_eq!(
            cited,
            "Tides (n.d.). Report. Harbour Office. https://site.example/7"
        );
    }
}
