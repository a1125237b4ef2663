//! The facts by which a work is cited.

use jiff::civil::Date;
use offprint_check::values::organization::mentions_organization;
use offprint_check::values::text::plain;

use super::kind::{Form, Kind};
use crate::carried::Carried;
use crate::publication::Publication;
use crate::summary::{Agent, Role, Summary};

/// The facts by which a work is cited, as plain text. Of several versions it cites the main one.
///
/// Every format has a place for each of them.
#[derive(Clone, Debug)]
pub struct Reference {
    pub(super) kind: Kind,
    /// The record's types that the kind stands for.
    types: Vec<&'static str>,
    pub(super) title: Option<String>,
    pub(super) authors: Vec<Name>,
    pub(super) editors: Vec<Name>,
    /// `YYYY`, `YYYY-MM` or `YYYY-MM-DD`.
    pub(super) date: Option<String>,
    /// The journal, book or proceedings.
    pub(super) container: Option<String>,
    pub(super) event: Option<String>,
    pub(super) series: Option<String>,
    pub(super) volume: Option<String>,
    pub(super) issue: Option<String>,
    pub(super) first_page: Option<String>,
    pub(super) last_page: Option<String>,
    pub(super) publisher: Option<String>,
    /// Whether the publisher is the university of a thesis, or the institution of a report.
    pub(super) is_from_institution: bool,
    pub(super) issn: Option<String>,
    pub(super) isbn: Option<String>,
    pub(super) doi: Option<String>,
    pub(super) url: Option<String>,
    /// A BCP 47 tag.
    pub(super) language: Option<String>,
    pub(super) summary: Option<String>,
    pub(super) keywords: Vec<String>,
    /// The record's own citation, if nothing else says where the work appeared.
    pub(super) note: Option<String>,
}

/// The name of an author or an editor.
#[derive(Clone, Debug)]
pub(super) struct Name {
    pub(super) written: String,
    /// Only a person has them, and only where they are certain.
    pub(super) parts: Option<NameParts>,
}

#[derive(Clone, Debug)]
pub(super) struct NameParts {
    pub(super) family: String,
    pub(super) given: String,
}

impl Reference {
    /// The reference to a work. It has no address of a file that is under embargo on this day.
    pub fn of(work: &Summary<'_>, today: Date) -> Self {
        let work = work.offered(today);
        let publication = Publication::of(&work, today);
        let citation = &publication.citation;
        let kind = Kind::of(&publication);
        let (container, series) = container_and_series(&publication, kind.form);
        let (publisher, is_from_institution) = publisher(&publication, kind.form);
        let keywords = publication.gather(|entity| &entity.subjects);
        let keywords = keywords.filter(|subject| subject.uri != Some(subject.label));
        Self {
            kind,
            types: kind.stands_for(&publication),
            title: clean(publication.titles().first().map(|title| title.text)),
            authors: publication.authors().iter().filter_map(Name::of).collect(),
            editors: publication
                .agents(Role::Editor)
                .filter_map(Name::of)
                .collect(),
            date: publication.date_to_cite(),
            note: clean(citation.text).filter(|_| container.is_none()),
            container,
            event: clean(citation.event.as_deref()),
            series,
            volume: clean(citation.volume.as_deref()),
            issue: clean(citation.issue.as_deref()),
            first_page: clean(citation.first_page.as_deref()),
            last_page: clean(citation.last_page.as_deref()),
            publisher,
            is_from_institution,
            issn: clean(citation.issn.as_deref()),
            isbn: clean(citation.isbn.as_deref()),
            doi: work.doi(),
            url: publication.landing_page().or_else(|| publication.file()),
            language: publication.language(),
            summary: clean(publication.main_abstract()),
            keywords: keywords
                .filter_map(|word| clean(Some(word.label)))
                .collect(),
        }
    }

    /// The same reference with this address, if the record gives none.
    #[must_use]
    pub fn or_url(mut self, url: impl Into<String>) -> Self {
        self.url.get_or_insert_with(|| url.into());
        self
    }

    pub(super) fn year(&self) -> Option<&str> {
        self.date.as_deref()?.get(..4)
    }

    /// The year, the month and the day, as far as they are known.
    pub(super) fn date_parts(&self) -> Vec<u16> {
        let parts = self.date.iter().flat_map(|date| date.split('-'));
        parts.filter_map(|part| part.parse().ok()).collect()
    }

    /// The first page and the last, with a dash between them.
    pub(super) fn pages(&self, dash: &str) -> Option<String> {
        let first = self.first_page.as_ref()?;
        Some(match &self.last_page {
            Some(last) if last != first => format!("{first}{dash}{last}"),
            _ => first.clone(),
        })
    }

    /// The values of the record that this holds.
    pub(super) fn carried(&self) -> Carried {
        let mut carried = Carried::default();
        let pages = self.pages("-");
        #[rustfmt::skip]
        let fields = [
            &self.title, &self.date, &self.container, &self.event, &self.series, &self.volume,
            &self.issue, &self.first_page, &pages, &self.publisher, &self.issn, &self.isbn,
            &self.doi, &self.url, &self.language, &self.summary, &self.note,
        ];
        carried.extend(fields.into_iter().flatten());
        carried.extend(self.last_page.iter().filter(|_| pages.is_some()));
        carried.extend(&self.keywords);
        carried.extend(&self.types);
        for name in self.authors.iter().chain(&self.editors) {
            carried.add(&name.written);
            if let Some(parts) = &name.parts {
                carried.extend([&parts.family, &parts.given]);
            }
        }
        carried
    }
}

impl Name {
    fn of(agent: &Agent<'_>) -> Option<Self> {
        let parts = clean(agent.family).zip(clean(agent.given));
        let parts = parts.filter(|_| !agent.is_organization);
        Some(Self {
            written: clean(Some(&agent.name))?,
            parts: parts.map(|(family, given)| NameParts { family, given }),
        })
    }

    /// "Family, Given", or else the name as it is written.
    pub(super) fn inverted(&self) -> String {
        match &self.parts {
            Some(NameParts { family, given }) => format!("{family}, {given}"),
            None => self.written.clone(),
        }
    }
}

/// A text on one line and without markup, unless nothing is left of it.
fn clean(text: Option<&str>) -> Option<String> {
    let text = plain(text?).replace(char::is_control, "");
    (!text.is_empty()).then_some(text)
}

/// What an article or a chapter is part of is its container. For a whole work it is a series.
fn container_and_series(
    publication: &Publication<'_, '_>,
    form: Form,
) -> (Option<String>, Option<String>) {
    let container = clean(publication.citation.container.as_deref());
    let mut wholes = publication.gather(|entity| &entity.collections);
    let whole = clean(wholes.find(|whole| whole.uri.is_none()).map(|w| w.label));
    match form {
        Form::Article => (container.or(whole), None),
        Form::Chapter | Form::Paper if container.is_some() => (container, whole),
        Form::Chapter | Form::Paper => (whole, None),
        Form::Thesis | Form::Report => (None, container.or(whole)),
        Form::Whole => (container, whole),
    }
}

/// Who issued the work, and whether that is the institution that a thesis or a report is cited by.
fn publisher(publication: &Publication<'_, '_>, form: Form) -> (Option<String>, bool) {
    let first = |role| clean(publication.agents(role).next().map(|agent| &*agent.name));
    let publisher = first(Role::Publisher);
    match (form, first(Role::Institution)) {
        (Form::Thesis, Some(university)) => (Some(university), true),
        // A repository may give its own name as the publisher.
        (Form::Thesis, None) => {
            let is_university = publisher.as_deref().is_some_and(mentions_organization);
            (publisher, is_university)
        }
        (Form::Report, institution) => (publisher.or(institution), true),
        _ => (publisher, false),
    }
}
