//! Who may read a copy, and from when.

use jiff::civil::Date;
use offprint_vocab::Scheme;

use super::{Summary, calendar_date, key, year};

/// The access that a record states, from the widest down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Access {
    /// Anyone may read it.
    Open,
    /// Anyone may, after a date.
    Embargoed,
    /// Some may.
    Restricted,
    /// Only the metadata is public.
    Closed,
}

impl Access {
    /// `open`, `embargoed`, `restricted` or `closed`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Embargoed => "embargoed",
            Self::Restricted => "restricted",
            Self::Closed => "closed",
        }
    }

    /// Reads a term of SWAP, COAR or info:eu-repo, by URI or by label.
    pub(crate) fn parse(term: &str) -> Option<Self> {
        if term.len() > 80 {
            return None;
        }
        let coar = Scheme::CoarAccess.find(term).map(|concept| concept.label.as_str());
        Some(match key(coar.unwrap_or(term)).as_str() {
            "open" | "openaccess" => Self::Open,
            "embargoed" | "embargoedaccess" => Self::Embargoed,
            "restricted" | "restrictedaccess" => Self::Restricted,
            "closed" | "closedaccess" | "metadataonlyaccess" => Self::Closed,
            _ => return None,
        })
    }
}

/// What a reader can expect on a given day, from the best down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Availability<'a> {
    /// Anyone may read it.
    Open,
    /// It was held back until this date, which has passed.
    EmbargoEnded(&'a str),
    /// It is held back, until this date if the record gives one.
    Embargoed(Option<&'a str>),
    /// Some may read it.
    Restricted,
    /// Only the metadata is public.
    Closed,
}

impl<'a> Summary<'a> {
    /// The best that this entity or one of its parts offers on a day.
    pub fn availability(&self, today: Date) -> Option<Availability<'a>> {
        let of_parts = self.parts.iter().filter_map(|part| part.availability(today)).min();
        of_parts.or_else(|| self.own_availability(today))
    }

    /// The day on which [`Summary::availability`] changes for the better, if there is one.
    pub fn public_from(&self) -> Option<Date> {
        let entities = self.entities().filter(|entity| entity.parts.is_empty());
        let is_open = |entity: &Self| entity.availability(Date::MIN) == Some(Availability::Open);
        let days =
            entities.map(|e| if is_open(e) { Some(Date::MIN) } else { first_day(e.embargo_end?) });
        days.flatten().min().filter(|day| *day != Date::MIN)
    }

    fn own_availability(&self, today: Date) -> Option<Availability<'a>> {
        let end = self.embargo_end.and_then(|end| Some((end, first_day(end)?)));
        Some(match (self.access, end) {
            (_, Some((end, day))) if day > today => Availability::Embargoed(Some(end)),
            (Some(Access::Open), _) => Availability::Open,
            (_, Some((end, _))) => Availability::EmbargoEnded(end),
            (Some(Access::Embargoed), None) => Availability::Embargoed(self.embargo_end),
            (Some(Access::Restricted), None) => Availability::Restricted,
            (Some(Access::Closed), None) => Availability::Closed,
            (None, None) => return None,
        })
    }
}

/// The first day of a date. If only its year is certain, that of the next year, so that nothing is
/// called public too early.
fn first_day(text: &str) -> Option<Date> {
    let date = calendar_date(text).or_else(|| Some((year(text)? + 1).to_string()))?;
    format!("{date}-01-01")[.."YYYY-MM-DD".len()].parse().ok()
}
