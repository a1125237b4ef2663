//! Fixes that rewrite a value string.

use offprint_model::Applicability::{Safe, Unsafe};

use super::{Case, Fix};
use crate::values::date::{self, Reading};
use crate::values::flaw::BadIdentifier;
use crate::values::identifier;
use crate::values::language::Language;

pub(super) fn date(case: &Case<'_, '_>) -> Option<Fix> {
    let wants_a_day = case.profile == Some(crate::Profile::Srap2025)
        || case.statement()?.property.ends_with("hasEmbargoDate");
    match date::read(case.text()?) {
        Reading::Certain(date) => match date.split_once('T') {
            Some((day, _)) if wants_a_day => case.rewrite(Unsafe, day),
            _ => case.rewrite(Safe, &date),
        },
        Reading::NoZone(day) => {
            let help =
                format!("add the time zone, such as Z or +01:00, or give only the day: {day}");
            Some(Fix::guess(
                help,
                case.change_string(|string| string.text.set(day))?,
            ))
        }
        Reading::Ambiguous => Some(Fix::advice(
            "the day and the month could be either way round; write YYYY-MM-DD",
        )),
        Reading::Impossible => Some(Fix::advice("the calendar has no such day")),
        Reading::Unknown => None,
    }
}

pub(super) fn language_tag(case: &Case<'_, '_>) -> Option<Fix> {
    let scheme = case.string()?.scheme.as_deref().unwrap_or_default();
    if scheme.ends_with("/ISO639-2") {
        return language_code(case);
    }
    let applicability = if scheme.ends_with("/ISO639-3") {
        Unsafe
    } else {
        Safe
    };
    case.rewrite(applicability, &Language::read(case.text()?)?.tag())
}

pub(super) fn language_code(case: &Case<'_, '_>) -> Option<Fix> {
    case.rewrite(Safe, Language::read(case.text()?)?.long_code())
}

pub(super) fn identifier(case: &Case<'_, '_>) -> Option<Fix> {
    let Some((uri, applicability)) = identifier::to_uri(case.text()?) else {
        let bad = BadIdentifier::find(case.text()?)?;
        return Some(Fix::advice(format!(
            "the {} {}",
            bad.system,
            bad.flaw.description()
        )));
    };
    case.rewrite(applicability, &uri)
}

/// The media type of a file extension. Many a plain word is one too, so only a few are safe.
pub(super) fn media_type(case: &Case<'_, '_>) -> Option<Fix> {
    let extension = case.text()?.trim_start_matches('.').to_ascii_lowercase();
    let is_certain =
        ["pdf", "html", "epub", "docx", "odt", "jpeg", "png"].contains(&extension.as_str());
    case.rewrite(
        if is_certain { Safe } else { Unsafe },
        mime_guess::from_ext(&extension).first_raw()?,
    )
}

pub(super) fn decoded_twice(case: &Case<'_, '_>) -> Option<Fix> {
    let byte = |c: char| {
        let as_windows = || {
            encoding_rs::WINDOWS_1252
                .encode(c.encode_utf8(&mut [0; 4]))
                .0
                .to_vec()
        };
        u8::try_from(c)
            .ok()
            .or_else(|| <[u8; 1]>::try_from(as_windows()).ok().map(|[byte]| byte))
    };
    let text = String::from_utf8(case.text()?.chars().map(byte).collect::<Option<_>>()?).ok()?;
    let help = format!(
        "the text was probably {}",
        crate::check::result::quote(&text)
    );
    Some(Fix::guess(
        help,
        case.change_string(|string| string.text.set(text))?,
    ))
}
