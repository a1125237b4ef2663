//! Deciding whether two records describe one work.

use super::title::Likeness;
use super::words::Agreement::{self, Different, Same, Unknown};
use super::work::WorkSummary;

/// What two records have in common, if they describe one work.
pub(super) fn of_same_work(one: &WorkSummary, other: &WorkSummary) -> Option<String> {
    let evidence = Evidence::of(one, other)?;
    let is_same = evidence.by_id()
        || evidence.by_doi()
        || evidence.by_place()
        || evidence.by_all_but_one_number()
        || evidence.by_title();
    is_same.then(|| evidence.reason())
}

/// What each field says about two records.
struct Evidence {
    has_same_id: bool,
    doi: Agreement,
    title: Likeness,
    authors: Agreement,
    years_apart: Option<u16>,
    /// The dates, as far as both are exact.
    date: Agreement,
    container: Agreement,
    volume: Agreement,
    issue: Agreement,
    pages: Agreement,
    kind: Agreement,
    numbering: Agreement,
    has_same_range: bool,
    has_supplement: bool,
    title_strength: TitleStrength,
}

/// How much it means that two records share a title.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TitleStrength {
    Generic,
    Short,
    Distinctive,
}

impl Evidence {
    /// `None` if one field alone keeps them apart.
    fn of(one: &WorkSummary, other: &WorkSummary) -> Option<Self> {
        let doi = Agreement::of_values(one.doi.as_ref(), other.doi.as_ref());
        let years_apart = one
            .year()
            .zip(other.year())
            .map(|(one, other)| one.abs_diff(other));
        let volume = Agreement::of_values(one.citation.volume, other.citation.volume);
        let pages = one.citation.compare_pages(&other.citation);
        let is_same_place = volume == Same && pages == Same;
        if doi != Same && !is_same_place && (doi == Different || years_apart > Some(1)) {
            return None;
        }
        let title = one.title.compare(&other.title);
        let title_strength = if one.title.is_generic() || other.title.is_generic() {
            TitleStrength::Generic
        } else if one.title.is_distinctive() && other.title.is_distinctive() {
            TitleStrength::Distinctive
        } else {
            TitleStrength::Short
        };
        (title != Likeness::Apart).then(|| Self {
            has_same_id: one.id == other.id,
            doi,
            title,
            authors: one.authors.compare(&other.authors),
            years_apart,
            date: Agreement::of(one.date.as_deref(), other.date.as_deref(), |one, other| {
                one.starts_with(other) || other.starts_with(one)
            }),
            container: one.citation.compare_containers(&other.citation),
            volume,
            issue: Agreement::of_values(one.citation.issue, other.citation.issue),
            pages,
            kind: Agreement::of_values(one.kind, other.kind),
            numbering: Agreement::of_values(one.numbering, other.numbering),
            has_same_range: one.citation.has_same_range(&other.citation),
            has_supplement: one.citation.is_in_supplement || other.citation.is_in_supplement,
            title_strength,
        })
    }

    /// A record that was exported twice. Others share an identifier by mistake.
    fn by_id(&self) -> bool {
        self.has_same_id
            && self.title == Likeness::Same
            && self.title_strength != TitleStrength::Generic
            && ![self.authors, self.date, self.pages].contains(&Different)
    }

    /// Chapters share the DOI of their book, and abstracts that of their supplement.
    fn by_doi(&self) -> bool {
        let is_same_item = match self.title_strength {
            TitleStrength::Generic => {
                self.title == Likeness::Same && self.authors == Same && self.pages != Different
            }
            TitleStrength::Short => self.title >= Likeness::Extended && self.authors != Different,
            TitleStrength::Distinctive => {
                self.title == Likeness::Same
                    || self.title == Likeness::Extended && self.authors != Different
            }
        };
        let has_same_pages =
            self.pages == Same && self.authors == Same && self.title >= Likeness::Close;
        self.doi == Same
            && (is_same_item || has_same_pages || self.has_same_range && self.authors == Same)
    }

    /// The same page of the same volume. The longer the item, the more its title may vary.
    fn by_place(&self) -> bool {
        let is_same_volume = self.volume == Same
            || self.volume == Unknown && self.container == Same && self.years_apart == Some(0);
        if !is_same_volume || self.pages != Same {
            return false;
        }
        let is_same_serial = self.container != Different && self.years_apart <= Some(1);
        let needed = match self.authors {
            _ if self.doi == Different
                && (self.authors != Same || self.title_strength != TitleStrength::Distinctive) =>
            {
                return false;
            }
            _ if self.doi == Different => Likeness::Same,
            Same if self.title_strength == TitleStrength::Generic && self.issue == Different => {
                return false;
            }
            // One of the titles may be a translation.
            Same if self.has_same_range && is_same_serial => Likeness::Unlike,
            Same if self.has_same_range => Likeness::Similar,
            Same => Likeness::Close,
            _ if self.title_strength == TitleStrength::Generic => return false,
            _ if self.has_same_range && is_same_serial => Likeness::Close,
            _ if self.title_strength == TitleStrength::Distinctive => Likeness::Extended,
            Unknown if is_same_serial && self.issue != Different => Likeness::Same,
            _ => return false,
        };
        self.title >= needed
    }

    /// All is the same but the pages, which differ between print and online, or a mistyped volume.
    fn by_all_but_one_number(&self) -> bool {
        let is_same_article = self.title == Likeness::Same
            && self.title_strength == TitleStrength::Distinctive
            && [self.authors, self.container] == [Same, Same]
            && self.years_apart == Some(0)
            && self.doi != Different;
        let is_same_issue = self.volume == Same && self.issue != Different && !self.has_supplement;
        is_same_article && (is_same_issue || self.has_same_range)
    }

    /// The same title and authors, and nothing that shows another place of publication.
    fn by_title(&self) -> bool {
        let is_same_volume = self.volume == Same && self.container != Different;
        let is_distinctive = self.title_strength == TitleStrength::Distinctive;
        let has_conflict = [self.doi, self.authors, self.volume, self.pages].contains(&Different)
            || self.issue == Different && self.pages != Same
            || self.container == Different && self.volume != Same && self.pages != Same;
        if has_conflict
            || self.title_strength == TitleStrength::Generic
            || self.title < Likeness::Extended
        {
            return false;
        }
        if is_distinctive && (is_same_volume || self.pages == Same) {
            return self.authors == Same || self.title == Likeness::Same && self.container == Same;
        }
        // An article is often online in the year before that of its volume.
        let is_ahead_of_print = is_distinctive
            && self.container == Same
            && self.volume == Unknown
            && self.kind == Same
            && self.years_apart == Some(1);
        let is_same_time =
            self.date == Same || self.date == Unknown && is_distinctive || is_ahead_of_print;
        let is_by_same = self.authors == Same
            || is_distinctive && self.title == Likeness::Same && self.date == Same;
        is_same_time && is_by_same && self.kind != Different && self.numbering != Different
    }

    fn reason(&self) -> String {
        let fields = [
            ("DOI", self.doi == Same),
            ("title", self.title == Likeness::Same),
            ("author", self.authors == Same),
            ("year", self.years_apart == Some(0)),
            ("volume", self.volume == Same),
            ("first page", self.pages == Same),
        ];
        let same: Vec<_> = fields
            .iter()
            .filter(|(_, is_same)| *is_same)
            .map(|(name, _)| *name)
            .collect();
        let list = match same.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
            _ => same.concat(),
        };
        let is_similar = (Likeness::Similar..Likeness::Same).contains(&self.title);
        format!(
            "the same {list}{}",
            if is_similar {
                ", and a similar title"
            } else {
                ""
            }
        )
    }
}
