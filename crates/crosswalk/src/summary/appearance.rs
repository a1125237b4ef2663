//! Where a work appeared, from all the places in which records say so.

use std::borrow::Cow;

use offprint_check::values::check_digit::{Number, System};

use super::journal::issn;
use super::{Citation, Genre, Summary, prose};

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
        // In a record with a citation in prose, it is often where the file came from.
        let has_prose = citation.text.is_some() || identifiers().any(|id| id.contains(", "));
        let is_article = self.genre == Some(Genre::JOURNAL_ARTICLE) && citation.issn.is_some();
        if let ([name], true) = (&names[..], is_numbered || is_article && !has_prose) {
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
        if let Some(issn) = issn(text) {
            self.issn.get_or_insert(issn.into());
        } else if let Some(isbn) = isbn(text) {
            self.isbn.get_or_insert(isbn.into());
        } else {
            return false;
        }
        true
    }
}

/// The ISBN that a whole value is, if its check digit is right. Ten digits need a label.
pub(crate) fn isbn(text: &str) -> Option<&str> {
    let number = text.rsplit([':', ' ']).next()?;
    let is_right = Number::new(System::Isbn, number)?.fault().is_none();
    let is_whole = Number::labelled(text)
        .or_else(|| Number::bare(text))
        .is_some();
    (is_right && is_whole).then_some(number)
}
