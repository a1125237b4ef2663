//! A work as the one flat thing that a citation or a DataCite record describes: its main version,
//! with what the work says of all versions.

use std::hash::Hash;

use jiff::civil::Date;
use offprint_check::values::doi::Doi;
use offprint_check::values::identifier::may_resolve;
use offprint_vocab::Concept;
use rustc_hash::FxHashSet;

use crate::summary::dates::only_year;
use crate::summary::resource_type::with_broader;
use crate::summary::{
    Agent, Availability, Citation, Level, Phrase, Role, Summary, calendar_date, is_file,
    link_address,
};

pub(crate) struct Publication<'s, 'a> {
    pub(crate) work: &'s Summary<'a>,
    pub(crate) version: &'s Summary<'a>,
    pub(crate) citation: Citation<'a>,
    pub(crate) today: Date,
}

impl<'s, 'a> Publication<'s, 'a> {
    /// `work` is as [`Summary::offered`] gives it for the same day.
    pub(crate) fn of(work: &'s Summary<'a>, today: Date) -> Self {
        Self {
            work,
            version: work.main_version(),
            citation: work.appearance(),
            today,
        }
    }

    /// The work, the main version, and the formats and copies of either.
    pub(crate) fn entities(&self) -> impl Iterator<Item = &'s Summary<'a>> + use<'s, 'a> {
        let version = self.version;
        let parts = self.work.parts.iter();
        let parts =
            parts.filter(move |part| part.level != Level::Version || std::ptr::eq(*part, version));
        std::iter::once(self.work).chain(parts.flat_map(Summary::entities))
    }

    /// The values that any of the entities has in one of its lists.
    pub(crate) fn gather<T: 's>(
        &self,
        list: fn(&'s Summary<'a>) -> &'s Vec<T>,
    ) -> impl Iterator<Item = &'s T> + use<'s, 'a, T> {
        self.entities().flat_map(list)
    }

    pub(crate) fn agents(&self, role: Role) -> impl Iterator<Item = &'s Agent<'a>> + use<'s, 'a> {
        self.entities().flat_map(move |entity| entity.agents(role))
    }

    pub(crate) fn authors(&self) -> &'s [Agent<'a>] {
        if self.work.authors.is_empty() {
            &self.version.authors
        } else {
            &self.work.authors
        }
    }

    /// The titles of the work and the version, the main one first.
    pub(crate) fn titles(&self) -> Vec<Phrase<'a>> {
        let mut titles = self.work.titles.clone();
        let of_version = self.version.titles.iter();
        titles.extend(of_version.filter(|title| !self.work.titles.contains(title)));
        titles
    }

    /// The first text that is long enough to be an abstract, and so is no note or address.
    pub(crate) fn main_abstract(&self) -> Option<&'a str> {
        const FEWEST_BYTES: usize = 150;
        let mut texts = self
            .gather(|entity| &entity.abstracts)
            .map(|text| text.text);
        texts.find(|text| text.len() >= FEWEST_BYTES && link_address(text).is_none())
    }

    /// The COAR resource type, and each type above it.
    pub(crate) fn types(&self) -> impl Iterator<Item = &'static Concept> + use<> {
        let own = self.version.resource_type.or(self.work.resource_type);
        own.into_iter().flat_map(with_broader)
    }

    /// The date of publication as `YYYY`, `YYYY-MM` or `YYYY-MM-DD`, if nothing puts it in doubt.
    pub(crate) fn date(&self) -> Option<String> {
        let written = self.version.date.or(self.work.date)?;
        calendar_date(written).or_else(|| only_year(written).map(str::to_owned))
    }

    /// That date or else the first year in it, which is enough to cite "Spring 2004" or "c1990".
    pub(crate) fn date_to_cite(&self) -> Option<String> {
        let year = || self.version.year().or_else(|| self.work.year());
        self.date().or_else(|| Some(year()?.to_string()))
    }

    /// The language as a BCP 47 tag.
    pub(crate) fn language(&self) -> Option<String> {
        self.version
            .language_tag()
            .or_else(|| self.work.language_tag())
    }

    /// The address of the page about the work, which is no DOI and no file.
    pub(crate) fn landing_page(&self) -> Option<String> {
        let entities = [self.work, self.version].into_iter();
        let identifiers = entities.flat_map(|e| e.uri.iter().chain(&e.identifiers));
        let addresses = identifiers.filter(|id| Doi::read(id).is_none());
        let addresses = addresses.filter_map(|id| link_address(id));
        let pages = addresses.filter(|address| may_resolve(address) && !is_file(address));
        let page = pages.min_by_key(|page| !page.contains("handle"))?;
        Some(page.into_owned())
    }

    /// The address of a copy that nothing is known to keep a reader from.
    pub(crate) fn file(&self) -> Option<String> {
        let is_readable = |copy: &&Summary<'_>| {
            matches!(
                copy.availability(self.today),
                None | Some(Availability::Open | Availability::EmbargoEnded(_))
            )
        };
        let copies = self.entities().filter(|entity| entity.level == Level::Copy);
        let mut copies = copies.filter(is_readable);
        copies.find_map(|copy| Some(link_address(copy.uri?)?.into_owned()))
    }
}

/// The items in their order, without repeats.
pub(crate) fn distinct<T: Clone + Eq + Hash>(
    items: impl Iterator<Item = T>,
) -> impl Iterator<Item = T> {
    let mut seen = FxHashSet::default();
    items.filter(move |item| seen.insert(item.clone()))
}
