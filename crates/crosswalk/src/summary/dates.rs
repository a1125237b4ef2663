//! Which of a description's dates is that of publication, and which that of deposit.

use jiff::civil::Date;
use offprint_check::values::placeholder::is_placeholder;
use offprint_model::Description;

use super::values::{name, text};
use super::{calendar_date, year};

/// A date as it is written, and the position of its statement.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WrittenDate<'a> {
    pub(crate) text: &'a str,
    pub(crate) position: usize,
    property: Property,
}

/// The properties that hold dates. The better one is as the date of publication, the earlier it
/// stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Property {
    Issued,
    Date,
    AvailableMeaning,
    Created,
    Copyrighted,
    /// Also DSpace's `dc.date.accessioned`.
    Accepted,
}

/// What `dcterms:available` means in a description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AvailableMeaning {
    /// On a SWAP work or expression: it was published.
    Published,
    /// In a flat record: the repository put it online.
    Online,
    /// On a copy or a file: its embargo ends.
    EmbargoEnds,
}

impl AvailableMeaning {
    pub(crate) fn in_description(description: &Description, is_swap: bool, is_copy: bool) -> Self {
        let mut names = description.statements.iter().filter_map(name);
        if is_copy || names.any(|name| name == "content-category") {
            Self::EmbargoEnds
        } else if is_swap {
            Self::Published
        } else {
            Self::Online
        }
    }
}

/// The dates of one description, by what they mean.
#[derive(Debug, Default)]
pub(crate) struct Dates<'a> {
    /// How many dates it has in all.
    pub(crate) count: usize,
    pub(crate) published: Option<WrittenDate<'a>>,
    /// The time stamps that the repository set when it took the record in.
    pub(crate) stamps: Vec<WrittenDate<'a>>,
    /// The dates of acceptance and of going online that are no such stamps.
    pub(crate) administrative: Vec<WrittenDate<'a>>,
}

impl<'a> Dates<'a> {
    pub(crate) fn of(description: &'a Description, available: AvailableMeaning) -> Self {
        let mut all = dates_in(description);
        all.retain(|date| {
            date.property != Property::AvailableMeaning
                || available != AvailableMeaning::EmbargoEnds
        });
        let stamps = DepositTimestamps::among(&all, description);
        let mut dates = Self {
            count: all.len(),
            ..Self::default()
        };
        let mut candidates = Vec::new();
        // CiteSeerX gives a publication only a year. Its days are those on which it found the file.
        let is_crawled = all.len() > 1 && has_identifier(description, &["://citeseerx."]);
        for date in all {
            let is_administrative = date.property == Property::Accepted
                || is_crawled && date.day().is_some()
                || date.property == Property::AvailableMeaning
                    && available == AvailableMeaning::Online;
            if is_administrative && !date.has_time() {
                dates.administrative.push(date);
            } else if is_administrative || stamps.include(date) {
                dates.stamps.push(date);
            } else {
                candidates.push(date);
            }
        }
        let last_stamp = dates.stamps.iter().filter_map(|stamp| stamp.day()).max();
        for date in candidates.extract_if(.., |date| date.is_long_after(last_stamp)) {
            // DSpace gives the end of an embargo as one more `dc:date`.
            let property = Property::AvailableMeaning;
            dates.administrative.push(WrittenDate { property, ..date });
        }
        dates.published = best(&candidates, dates.deposited().and_then(WrittenDate::day));
        dates
    }

    /// When the repository first took the record in or, failing that, put it online.
    pub(crate) fn deposited(&self) -> Option<WrittenDate<'a>> {
        let online = self
            .administrative
            .iter()
            .filter(|date| date.property == Property::AvailableMeaning);
        let known = self
            .stamps
            .iter()
            .chain(online)
            .filter(|date| date.day().is_some());
        known.min_by_key(|date| date.day()).copied()
    }

    /// The last day on which the repository took the record in.
    pub(super) fn last_accession(&self) -> Option<Date> {
        self.of_repository(Property::Accepted)
            .filter_map(WrittenDate::day)
            .max()
    }

    /// The dates on which a flat record says that it goes online.
    pub(super) fn online(&self) -> impl Iterator<Item = WrittenDate<'a>> {
        self.of_repository(Property::AvailableMeaning)
    }

    fn of_repository(&self, property: Property) -> impl Iterator<Item = WrittenDate<'a>> {
        let dates = self.stamps.iter().chain(&self.administrative).copied();
        dates.filter(move |date| date.property == property)
    }
}

impl WrittenDate<'_> {
    fn day(self) -> Option<Date> {
        calendar_date(self.text)?.parse().ok()
    }

    /// Whether a plain date lies further after the deposit than a work waits for its issue.
    fn is_long_after(self, deposit: Option<Date>) -> bool {
        let Some(deposit) = deposit.filter(|_| self.property == Property::Date) else {
            return false;
        };
        match self.day() {
            Some(day) => day > deposit.saturating_add(jiff::Span::new().years(1)),
            None => {
                year(self.text).is_some_and(|year| i32::from(year) > i32::from(deposit.year()) + 2)
            }
        }
    }

    fn has_time(self) -> bool {
        self.minutes_and_seconds().is_some()
    }

    /// Whether a clock set it. Digital Commons writes a mere day as its midnight in California,
    /// which is a full hour.
    fn is_clock_time(self) -> bool {
        self.minutes_and_seconds()
            .is_some_and(|rest| rest.contains(|c| matches!(c, '1'..='9')))
    }

    fn minutes_and_seconds(&self) -> Option<&str> {
        let (before, after) = self.text.split_once(':')?;
        let is_time = before.ends_with(|c: char| c.is_ascii_digit()) && year(before).is_some();
        after.split(['Z', '+', '-', ' ']).next().filter(|_| is_time)
    }
}

fn dates_in(description: &Description) -> Vec<WrittenDate<'_>> {
    let statements = description.statements.iter().enumerate();
    let dates = statements.filter_map(|(position, statement)| {
        let property = match name(statement)? {
            "issued" => Property::Issued,
            "date" => Property::Date,
            "available" => Property::AvailableMeaning,
            "created" => Property::Created,
            "dateCopyrighted" => Property::Copyrighted,
            "dateAccepted" => Property::Accepted,
            _ => return None,
        };
        let text =
            text(&statement.value).filter(|text| !is_code(text) && !is_placeholder(statement))?;
        Some(WrittenDate {
            text,
            position,
            property,
        })
    });
    dates.collect()
}

/// Whether a value is one of the codes for embargoes that stand in `dc:date`.
fn is_code(text: &str) -> bool {
    text.starts_with("info:") || text.starts_with("MONTHS_WITHHELD") || text == "NO_RESTRICTION"
}

/// What shows a date with a time to be a stamp of the deposit.
struct DepositTimestamps<'a> {
    /// The first and the last stamp of accession. DSpace copies one into an empty date of issue.
    accessions: [Option<&'a str>; 2],
    /// Whether a `dc:date` that a clock set is one. Alone, it may be a publisher's own.
    is_from_repository: bool,
    /// A `dc:date` that stands twice in a row, as DSpace's two stamps do.
    repeated: Option<&'a str>,
}

impl<'a> DepositTimestamps<'a> {
    fn among(dates: &[WrittenDate<'a>], description: &Description) -> Self {
        let timed = || dates.iter().filter(|date| date.has_time());
        let mut accessions = timed().filter(|date| date.property == Property::Accepted);
        let is_repeat = |pair: &&[WrittenDate<'_>]| {
            pair[0].text == pair[1].text && pair[0].has_time() && !pair[0].text.contains("00:00:00")
        };
        Self {
            accessions: [accessions.next(), accessions.next_back()].map(|date| Some(date?.text)),
            is_from_repository: dates.len() > 1
                || has_identifier(description, &["hdl.handle.net/", "/handle/"]),
            repeated: dates.windows(2).find(is_repeat).map(|pair| pair[0].text),
        }
    }

    fn include(&self, date: WrittenDate<'_>) -> bool {
        match date.property {
            Property::Date => {
                date.is_clock_time() && self.is_from_repository || self.repeated == Some(date.text)
            }
            Property::Issued | Property::AvailableMeaning => {
                date.is_clock_time() && self.accessions.contains(&Some(date.text))
            }
            _ => false,
        }
    }
}

/// Whether an identifier holds one of these parts.
fn has_identifier(description: &Description, parts: &[&str]) -> bool {
    let identifiers = description
        .statements
        .iter()
        .filter(|s| name(s) == Some("identifier"));
    let mut identifiers = identifiers.filter_map(|s| s.value.uri().or(s.value.text()));
    identifiers.any(|id| parts.iter().any(|part| id.contains(part)))
}

/// The date of publication among dates that may be it.
fn best<'a>(candidates: &[WrittenDate<'a>], deposit: Option<Date>) -> Option<WrittenDate<'a>> {
    let deposit = deposit.map(|day| day.to_string());
    let order = |date: &&WrittenDate<'a>| {
        let iso = calendar_date(date.text);
        // DSpace lists the date of issue before that of submission. A date from the day of deposit
        // on is more likely to be that day again, or the end of an embargo.
        let is_before_deposit = iso
            .as_ref()
            .zip(deposit.as_ref())
            .is_some_and(|(iso, day)| iso < day);
        let place = if is_before_deposit {
            date.position
        } else {
            usize::MAX
        };
        let year = year(date.text);
        (
            year.is_none(),
            date.property,
            date.has_time(),
            place,
            year,
            iso,
        )
    };
    candidates.iter().min_by_key(order).copied()
}
