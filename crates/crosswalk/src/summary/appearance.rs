//! Where a work appeared, from all the places in which records say so.

use std::borrow::Cow;

use offprint_check::values::check_digit::{Number, System};

use super::{Citation, Summary, prose};

impl<'a> Summary<'a> {
    /// The citation of the main version, completed from the record's citations in prose, its
    /// sources and its identifiers.
    pub fn appearance(&self) -> Citation<'a> {
        let version = self.main_version();
        let mut citation = version.citation.clone();
        citation.complete(self.citation.clone());

        let entities = || [version, self].into_iter();
        let sources = entities().flat_map(|entity| &entity.sources);
        let mut sources: Vec<_> = sources
            .filter(|s| !s.label.contains("://"))
            .map(|s| s.label)
            .collect();
        sources.dedup();
        let identifiers = || entities().flat_map(|entity| entity.identifiers.iter().copied());

        let title = self.title().unwrap_or_default();
        let texts = citation.text.into_iter().chain(identifiers());
        let mut texts = texts.chain(sources.iter().copied());
        if let Some(read) = texts.find_map(|text| prose::read(text, title)) {
            citation.complete(read);
        }

        let mut names = Vec::new();
        let mut is_numbered = false;
        for source in sources {
            if citation.take_number(source) {
                is_numbered = true;
            } else if !names.contains(&source) && names.len() < 2 {
                names.push(source);
            }
        }
        // Without an ISSN or an ISBN beside it, a source may be a database or a collection.
        if let ([name], true) = (&names[..], is_numbered) {
            citation.container.get_or_insert((*name).into());
        }
        let is_name = |text: &&str| !text.contains(|c: char| c.is_ascii_digit());
        if citation.issn.is_some() && citation.container.is_none() {
            citation.container = citation.text.filter(is_name).map(Cow::from);
        }
        for identifier in identifiers() {
            citation.take_number(identifier);
        }
        citation
    }
}

impl<'a> Citation<'a> {
    /// Fills the parts that this lacks.
    fn complete(&mut self, other: Self) {
        self.text = self.text.or(other.text);
        if self.first_page.is_none() {
            (self.first_page, self.last_page) = (other.first_page, other.last_page);
        }
        for (part, value) in [
            (&mut self.container, other.container),
            (&mut self.event, other.event),
            (&mut self.issn, other.issn),
            (&mut self.isbn, other.isbn),
            (&mut self.volume, other.volume),
            (&mut self.issue, other.issue),
        ] {
            *part = part.take().or(value);
        }
    }

    /// Says whether a text is an ISSN or an ISBN, and keeps the first of each.
    fn take_number(&mut self, text: &'a str) -> bool {
        let number = text.rsplit([':', ' ']).next().unwrap_or(text);
        let is_labelled = Number::labelled(text).is_some();
        let is_whole = is_labelled || number == text;
        // A bare number of ten digits may be anything.
        let is_isbn = (is_labelled || Number::bare(text).is_some())
            && Number::new(System::Isbn, number).is_some_and(|isbn| isbn.fault().is_none());
        if is_whole && is_issn(number) && (is_labelled || !is_years(number)) {
            self.issn.get_or_insert(number.into());
        } else if is_whole && is_isbn {
            self.isbn.get_or_insert(number.into());
        } else {
            return false;
        }
        true
    }
}

/// Whether a text is `1234-5679`, with the right check digit.
pub(crate) fn is_issn(text: &str) -> bool {
    text.find('-') == Some(4)
        && Number::new(System::Issn, text).is_some_and(|issn| issn.fault().is_none())
}

/// Whether what has the form of an ISSN is more likely two years, or a year and a running number.
fn is_years(text: &str) -> bool {
    let is_year = |part: &str| ("1950".."2030").contains(&part);
    text.split_once('-')
        .is_some_and(|(year, rest)| is_year(year) && (is_year(rest) || rest.starts_with("00")))
}
