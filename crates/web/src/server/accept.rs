//! Content negotiation (RFC 9110, section 12.5.1).

/// The offer that an `Accept` header likes best. Among equals, one that it names wins over one that
/// a wildcard covers, and then the first.
pub(super) fn choose<'a, T>(
    accept: &str,
    offers: impl IntoIterator<Item = (&'a str, T)>,
) -> Option<T> {
    let accept = if accept.trim().is_empty() {
        "*/*"
    } else {
        accept
    };
    let ranges: Vec<_> = accept.split(',').filter_map(range).collect();
    let rated = offers.into_iter().filter_map(|(media_type, offer)| {
        let matching = ranges
            .iter()
            .filter_map(|(range, q)| Some((specificity(range, media_type)?, *q)));
        let (specificity, quality) =
            matching.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))?;
        (quality > 0.0).then_some(((quality, specificity), offer))
    });
    rated
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, offer)| offer)
}

/// A media range in lower case, and its quality.
fn range(item: &str) -> Option<(String, f32)> {
    let item = item.to_ascii_lowercase();
    let mut parts = item.split(';').map(str::trim);
    let range = parts.next()?.to_owned();
    let quality = parts
        .find_map(|part| part.strip_prefix("q="))
        .map_or(Some(1.0), |q| q.parse().ok())?;
    (0.0..=1.0).contains(&quality).then_some((range, quality))
}

fn specificity(range: &str, media_type: &str) -> Option<u8> {
    match range.strip_suffix('*') {
        Some("*/") => Some(0),
        Some(kind) => media_type.starts_with(kind).then_some(1),
        None => (range == media_type).then_some(2),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn quality_and_then_specificity_decide() {
        let offers =
            ["text/html", "text/turtle", "application/ld+json"].map(|offer| (offer, offer));
        for (accept, expected) in [
            ("", Some("text/html")),
            (
                "text/html;q=0.5, Text/Turtle ; charset=utf-8; q=0.9",
                Some("text/turtle"),
            ),
            ("*/*, application/ld+json", Some("application/ld+json")),
            ("text/*, text/html;q=0", Some("text/turtle")),
            ("text/turtle;q=x, */*;q=0.1", Some("text/html")),
            ("image/png, */*;q=0", None),
        ] {
            assert_eq!(super::choose(accept, offers), expected, "{accept}");
        }
    }
}
