//! The journal of a flat record, which has no field for it.

use offprint_check::values::check_digit::{Number, System};

use super::{Genre, Named, Summary};

/// Finds the ISSN, and the title, volume, issue and pages where their place shows what they are.
pub(super) fn find_journal(work: &mut Summary<'_>) {
    let in_sources = work.sources.iter().find_map(|source| issn(source.label));
    let has_issn_as_source = in_sources.is_some();
    let elsewhere = || {
        let related = work.related.iter().map(|related| related.label);
        work.identifiers
            .iter()
            .copied()
            .chain(related)
            .find_map(issn)
    };
    if let Some(issn) = in_sources.or_else(elsewhere) {
        work.citation.set("issn", issn.into());
    }
    let is_article = work.genre == Some(Genre::JOURNAL_ARTICLE);
    if work.citation.container.is_some() || !is_article {
        return;
    }
    let is_name = |named: &&Named<'_>| named.uri.is_none() && issn(named.label).is_none();
    let sources: Vec<_> = work
        .sources
        .iter()
        .filter(is_name)
        .map(|s| s.label)
        .collect();
    if let Some(source) = sources.iter().find(|source| source.contains("; Vol")) {
        take_open_journal_source(work, source);
    } else if let ([title], true) = (&sources[..], has_issn_as_source) {
        work.citation.set("jtitle", (*title).into());
    } else if let [whole] = work.collections[..]
        && is_name(&&whole)
        && work.citation.issn.is_some()
        && !whole
            .label
            .contains(|c: char| c == ';' || c.is_ascii_digit())
    {
        work.citation.set("jtitle", whole.label.into());
        work.collections.clear();
    }
}

/// The ISSN that a whole value is, in its usual form, if its check digit is right.
pub(crate) fn issn(text: &str) -> Option<String> {
    if text.len() > 24 {
        return None;
    }
    let unlabelled = || {
        let (start, end) = text.split_once('-').filter(|(start, _)| start.len() == 4)?;
        let is_year = |half: &str| {
            half.parse()
                .is_ok_and(|year: u16| (1800..2100).contains(&year))
        };
        let is_serial_number = end.starts_with("00");
        let is_doubtful = is_year(start) && (is_year(end) || is_serial_number);
        Number::new(System::Issn, text).filter(|_| !is_doubtful)
    };
    Number::labelled(text).or_else(unlabelled)?.issn()
}

/// Reads "Journal; Vol. 3 No. 2 (2010): Theme; 11-20", as Open Journal Systems writes it.
fn take_open_journal_source<'a>(work: &mut Summary<'a>, source: &'a str) {
    let Some((title, rest)) = source.split_once("; Vol") else {
        return;
    };
    let is_number = |word: &&str| !word.is_empty() && word.bytes().all(|b| b.is_ascii_digit());
    let numbering = rest.split(['(', ':', ';']).next().unwrap_or_default();
    let mut numbers = numbering.split([' ', ',', '.']).filter(is_number);
    let pages = rest
        .rsplit_once("; ")
        .and_then(|(_, pages)| pages.split_once(['-', '–']));
    let pages = pages.map(|(first, last)| [first.trim(), last.trim()]);
    let pages = pages.filter(|pages| pages.iter().all(is_number));
    let parts = [
        ("jtitle", Some(title.trim())),
        ("volume", numbers.next()),
        ("issue", numbers.next()),
        ("spage", pages.map(|[first, _]| first)),
        ("epage", pages.map(|[_, last]| last)),
    ];
    for (name, value) in parts {
        if let Some(value) = value {
            work.citation.set(name, value.into());
        }
    }
}
