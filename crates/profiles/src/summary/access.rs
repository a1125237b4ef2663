//! Who may read a copy, and from when.

use jiff::civil::Date;

use super::{Summary, key};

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
    pub(super) fn parse(term: &str) -> Option<Self> {
        if term.len() > 80 {
            return None;
        }
        Some(match key(term).as_str() {
            "open" | "openaccess" | "cabf2" => Self::Open,
            "embargoed" | "embargoedaccess" | "cf1cf" => Self::Embargoed,
            "restricted" | "restrictedaccess" | "c16ec" => Self::Restricted,
            "closed" | "closedaccess" | "metadataonlyaccess" | "c14cb" => Self::Closed,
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

/// The first day of a W3CDTF date.
fn first_day(date: &str) -> Option<Date> {
    let mut parts = date.split('T').next()?.split('-');
    let year = parts.next().filter(|year| year.len() == 4)?.parse().ok()?;
    let mut next = || parts.next().map_or(Some(1), |part| part.parse().ok());
    Date::new(year, next()?, next()?).ok()
}
