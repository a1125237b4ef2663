//! Fixes that rewrite a value string.

use offprint_model::Applicability::{Safe, Unsafe};

use super::{Fix, FixContext};
use crate::values::date::{self, Reading};
use crate::values::flaw::BadIdentifier;
use crate::values::identifier;
use crate::values::language::Language;

/// A date that must be a whole day, which a year or a month cannot be made into.
pub(super) fn day(context: &FixContext<'_, '_>) -> Option<Fix> {
    match date::read(context.text()?) {
        Reading::Certain(date) if date.len() < "YYYY-MM-DD".len() => None,
        _ => date(context),
    }
}

pub(super) fn date(context: &FixContext<'_, '_>) -> Option<Fix> {
    use crate::Profile::{EtdMs, Rioxx2, Srap2025};
    let wants_a_day = matches!(context.profile, Some(EtdMs | Rioxx2 | Srap2025))
        || context.statement()?.property.ends_with("hasEmbargoDate");
    match date::read(context.text()?) {
        Reading::Certain(date) => match date.split_once('T') {
            Some((day, _)) if wants_a_day => context.rewrite(Unsafe, day),
            _ => context.rewrite(Safe, &date),
        },
        Reading::NoZone(day) => {
            let help =
                format!("add the time zone, such as Z or +01:00, or give only the day: {day}");
            Some(Fix::guess(
                help,
                context.change_string(|string| string.text.set(day))?,
            ))
        }
        Reading::Ambiguous => Some(Fix::advice(
            "the day and the month could be either way round; write YYYY-MM-DD",
        )),
        Reading::Impossible => Some(Fix::advice("the calendar has no such day")),
        Reading::Unknown => None,
    }
}

pub(super) fn language_tag(context: &FixContext<'_, '_>) -> Option<Fix> {
    let scheme = context.string()?.scheme.as_deref().unwrap_or_default();
    if scheme.ends_with("/ISO639-2") {
        return language_code(context);
    }
    let applicability = if scheme.ends_with("/ISO639-3") {
        Unsafe
    } else {
        Safe
    };
    context.rewrite(applicability, &Language::read(context.text()?)?.tag())
}

pub(super) fn language_code(context: &FixContext<'_, '_>) -> Option<Fix> {
    context.rewrite(Safe, Language::read(context.text()?)?.long_code())
}

pub(super) fn identifier(context: &FixContext<'_, '_>) -> Option<Fix> {
    let Some((uri, applicability)) = identifier::to_uri(context.text()?) else {
        let bad = BadIdentifier::find(context.text()?)?;
        return Some(Fix::advice(format!(
            "the {} {}",
            bad.system,
            bad.flaw.description()
        )));
    };
    context.rewrite(applicability, &uri)
}

/// The media type of a file extension. Many a plain word is one too, so only a few are safe.
pub(super) fn media_type(context: &FixContext<'_, '_>) -> Option<Fix> {
    let extension = context.text()?.trim_start_matches('.').to_ascii_lowercase();
    let is_certain =
        ["pdf", "html", "epub", "docx", "odt", "jpeg", "png"].contains(&extension.as_str());
    context.rewrite(
        if is_certain { Safe } else { Unsafe },
        mime_guess::from_ext(&extension).first_raw()?,
    )
}

pub(super) fn decoded_twice(context: &FixContext<'_, '_>) -> Option<Fix> {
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
    let text = String::from_utf8(context.text()?.chars().map(byte).collect::<Option<_>>()?).ok()?;
    let help = format!("the text was probably {}", crate::quoting::quote(&text));
    Some(Fix::guess(
        help,
        context.change_string(|string| string.text.set(text))?,
    ))
}
