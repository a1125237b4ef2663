//! The verbs of OAI-PMH, and the arguments that each takes.

use jiff::Timestamp;
use offprint_repo::Selection;

use super::formats::MetadataFormat;

/// One of the protocol's errors.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Fault {
    pub(super) code: &'static str,
    pub(super) message: &'static str,
}

pub(super) const fn fault(code: &'static str, message: &'static str) -> Fault {
    Fault { code, message }
}

const BAD_TOKEN: Fault = fault("badResumptionToken", "This repository gave no such token.");

#[derive(Debug)]
pub(super) enum Request<'a> {
    Identify,
    ListMetadataFormats(Option<&'a str>),
    ListSets,
    GetRecord(&'a str, &'static MetadataFormat),
    ListIdentifiers(Position),
    ListRecords(Position),
}

/// A place in a list. A resumption token spells it out, so the server has nothing to remember.
#[derive(Clone, Debug)]
pub(super) struct Position {
    pub(super) format: &'static MetadataFormat,
    pub(super) selection: Selection,
    /// The key of the last record that was sent, which is 0 before the first.
    pub(super) after: u64,
    /// How many records were sent.
    pub(super) cursor: u64,
    /// How long the list was when it was first asked for.
    pub(super) size: u64,
}

impl<'a> Request<'a> {
    pub(super) fn parse(arguments: &'a [(String, String)]) -> Result<Self, Fault> {
        let all = |name: &'static str| arguments.iter().filter(move |(key, _)| key == name);
        let get = |name| all(name).next().map(|(_, value)| value.as_str());
        let verb = get("verb")
            .filter(|_| all("verb").count() == 1)
            .unwrap_or_default();
        let token = get("resumptionToken");
        let (required, optional): (&[_], &[_]) = match verb {
            "Identify" => (&[], &[]),
            "ListMetadataFormats" => (&[], &["identifier"]),
            "ListSets" => (&[], &["resumptionToken"]),
            "GetRecord" => (&["identifier", "metadataPrefix"], &[]),
            "ListIdentifiers" | "ListRecords" if token.is_some() => (&["resumptionToken"], &[]),
            "ListIdentifiers" | "ListRecords" => (&["metadataPrefix"], &["from", "until", "set"]),
            _ => {
                return Err(fault(
                    "badVerb",
                    "The verb is missing, repeated or unknown.",
                ));
            }
        };
        if required
            .iter()
            .any(|name| get(name).is_none_or(str::is_empty))
        {
            return Err(fault(
                "badArgument",
                "An argument that this verb needs is missing.",
            ));
        }
        if required
            .iter()
            .chain(optional)
            .filter_map(|name| get(name))
            .count()
            + 1
            != arguments.len()
        {
            return Err(fault(
                "badArgument",
                "An argument is repeated, or this verb does not take it.",
            ));
        }
        if !get("metadataPrefix").is_none_or(is_name) || !get("set").is_none_or(is_set_spec) {
            return Err(fault(
                "badArgument",
                "The prefix or the set has a character that is not allowed.",
            ));
        }
        let format = || {
            let unknown = fault(
                "cannotDisseminateFormat",
                "This repository has no such format.",
            );
            get("metadataPrefix")
                .and_then(MetadataFormat::named)
                .ok_or(unknown)
        };
        let position = || {
            if let Some(token) = token {
                return Position::from_token(token).ok_or(BAD_TOKEN);
            }
            let (from, until) = period(get("from"), get("until"))?;
            Ok(Position::new(format()?, from, until, get("set")))
        };
        Ok(match verb {
            "Identify" => Self::Identify,
            "ListMetadataFormats" => Self::ListMetadataFormats(get("identifier")),
            "ListSets" if token.is_some() => return Err(BAD_TOKEN),
            "ListSets" => Self::ListSets,
            "GetRecord" => Self::GetRecord(get("identifier").unwrap_or_default(), format()?),
            "ListIdentifiers" => Self::ListIdentifiers(position()?),
            _ => Self::ListRecords(position()?),
        })
    }
}

impl Position {
    fn new(format: &'static MetadataFormat, from: i64, until: i64, set: Option<&str>) -> Self {
        let mut selection = Selection::default();
        selection.seconds = from..=until;
        selection.set = set.map(str::to_owned);
        selection.only_swap = format.only_swap;
        Self {
            format,
            selection,
            after: 0,
            cursor: 0,
            size: 0,
        }
    }

    pub(super) fn token(&self) -> String {
        let Self {
            format,
            selection,
            after,
            cursor,
            size,
        } = self;
        let from = selection.seconds.start();
        let until = selection.seconds.end();
        let set = selection.set.as_deref().unwrap_or_default();
        format!(
            "{}.{after}.{cursor}.{size}.{from}.{until}.{set}",
            format.prefix
        )
    }

    fn from_token(token: &str) -> Option<Self> {
        let parts: Vec<_> = token.splitn(7, '.').collect();
        let [prefix, after, cursor, size, from, until, set] = parts[..] else {
            return None;
        };
        let set = Some(set).filter(|set| !set.is_empty());
        let number = |text: &str| u64::try_from(text.parse::<i64>().ok()?).ok();
        let start = Self::new(
            MetadataFormat::named(prefix)?,
            from.parse().ok()?,
            until.parse().ok()?,
            set,
        );
        let position = Self {
            after: number(after)?,
            cursor: number(cursor)?,
            size: number(size)?,
            ..start
        };
        (position.after > 0 && set.is_none_or(is_set_spec)).then_some(position)
    }
}

/// The first and the last second of a period, both of which belong to it.
fn period(from: Option<&str>, until: Option<&str>) -> Result<(i64, i64), Fault> {
    if from
        .zip(until)
        .is_some_and(|(from, until)| from.len() != until.len())
    {
        return Err(fault(
            "badArgument",
            "from and until must be both days or both seconds.",
        ));
    }
    let start = second(from.unwrap_or("0001-01-01"), "T00:00:00Z");
    let end = second(until.unwrap_or("9999-01-01"), "T23:59:59Z");
    match start.zip(end) {
        None => Err(fault(
            "badArgument",
            "Write a date as 2004-03-21 or 2004-03-21T09:30:00Z.",
        )),
        Some((start, end)) if from.is_some() && until.is_some() && start > end => {
            Err(fault("badArgument", "from is later than until."))
        }
        Some(period) => Ok(period),
    }
}

fn second(date: &str, time_of_day: &str) -> Option<i64> {
    const FORM: &str = "0000-00-00T00:00:00Z";
    let time = if date.len() == 10 {
        format!("{date}{time_of_day}")
    } else {
        date.to_owned()
    };
    if time.replace(|c: char| c.is_ascii_digit(), "0") != FORM || time.starts_with("0000") {
        return None;
    }
    // A leap second is no time in XML Schema.
    if time.ends_with(":60Z") {
        return None;
    }
    let civil: jiff::civil::DateTime = time.trim_end_matches('Z').parse().ok()?;
    let epoch = jiff::tz::TimeZone::UTC.to_datetime(Timestamp::UNIX_EPOCH);
    Some(civil.duration_since(epoch).as_secs())
}

fn is_name(text: &str) -> bool {
    !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-_.!~*'()".contains(c))
}

pub(super) fn is_set_spec(text: &str) -> bool {
    text.split(':').all(is_name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(query: &str) -> Option<&'static str> {
        let arguments: Vec<_> = form_urlencoded::parse(query.as_bytes())
            .into_owned()
            .collect();
        Request::parse(&arguments).err().map(|fault| fault.code)
    }

    #[test]
    fn each_mistake_has_its_code() {
        let list = "verb=ListRecords&metadataPrefix=oai_dc";
        for (query, expected) in [
            ("", "badVerb"),
            ("verb=Identify&verb=Identify", "badVerb"),
            ("verb=Identify&set=a", "badArgument"),
            ("verb=GetRecord&identifier=a:b", "badArgument"),
            (&format!("{list}&metadataPrefix=oai_dc"), "badArgument"),
            (&format!("{list}&resumptionToken=x"), "badArgument"),
            (&format!("{list}&from=2004-02-30"), "badArgument"),
            (
                &format!("{list}&from=2004-02-01T10:00:00%2B01:00"),
                "badArgument",
            ),
            (
                &format!("{list}&from=2004-02-01&until=2004-02-01T10:00:00Z"),
                "badArgument",
            ),
            (
                &format!("{list}&from=2005-01-01&until=2004-01-01"),
                "badArgument",
            ),
            (&format!("{list}&set=a%20b"), "badArgument"),
            (
                "verb=ListRecords&metadataPrefix=mods",
                "cannotDisseminateFormat",
            ),
            (
                "verb=ListRecords&resumptionToken=oai_dc.x",
                "badResumptionToken",
            ),
        ] {
            assert_eq!(code(query), Some(expected), "{query}");
        }
        assert_eq!(
            code(&format!("{list}&from=2004-02-01&until=9999-12-31&set=a:b")),
            None
        );
    }

    #[test]
    fn a_day_ends_with_its_last_second() {
        assert_eq!(
            period(Some("1970-01-02"), Some("1970-01-02")),
            Ok((86_400, 172_799))
        );
    }

    #[test]
    fn a_token_holds_the_whole_position() {
        let start = Position::new(
            MetadataFormat::named("epdcx").unwrap(),
            -5,
            9,
            Some("a.b:c"),
        );
        let position = Position {
            after: 7,
            cursor: 100,
            size: 250,
            ..start
        };
        let again = Position::from_token(&position.token()).unwrap();
        assert_eq!(format!("{again:?}"), format!("{position:?}"));
    }
}
