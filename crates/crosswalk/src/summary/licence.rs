//! The Creative Commons licence that a statement of rights names.

use std::sync::LazyLock;

use offprint_check::values::licence::is_issued;

const CODES: [&str; 6] = ["by", "by-sa", "by-nd", "by-nc", "by-nc-sa", "by-nc-nd"];
const VERSIONS: [&str; 5] = ["1.0", "2.0", "2.5", "3.0", "4.0"];
const HOST: &str = "creativecommons.org/";
const ZERO: &str = "https://creativecommons.org/publicdomain/zero/1.0/";

/// The addresses of the licences that belong to no country.
static GENERIC: LazyLock<Vec<String>> = LazyLock::new(|| {
    let of_code =
        |code| VERSIONS.map(|version| format!("https://{HOST}licenses/{code}/{version}/"));
    CODES.into_iter().flat_map(of_code).collect()
});

/// The address of the licence that a text links to or names with its version.
pub(crate) fn licence_in(text: &str) -> Option<&str> {
    let mut addresses = text
        .split([' ', '\n', '"', '<', '>', '(', ')', '[', ']'])
        .filter(|word| word.starts_with("http") && word.contains(HOST))
        .map(|address| address.trim_end_matches(['.', ',', ';']));
    match addresses.next() {
        Some(first) => addresses.all(|other| other == first).then_some(first),
        None => named_in_words(text),
    }
}

/// The one address of a licence, without the page or the language that a link may add.
pub(crate) fn canonical_address(address: &str) -> Option<String> {
    let (_, path) = address.split_once(HOST)?;
    let path = path.split(['?', '#']).next()?;
    let is_page = |part: &&str| {
        ["deed", "legalcode", "rdf"]
            .iter()
            .any(|p| part.starts_with(p))
    };
    let parts: Vec<_> = path
        .split('/')
        .filter(|part| !part.is_empty())
        .take_while(|part| !is_page(part))
        .collect();
    let canonical = format!("https://{HOST}{}/", parts.join("/"));
    let names_licence = matches!(parts[..], ["licenses" | "publicdomain", _, _, ..]);
    (names_licence && is_issued(&canonical)).then_some(canonical)
}

/// Reads "CC BY-NC 4.0" or "Attribution-NonCommercial 4.0 International". Any other word, such as
/// the name of a country, may mean another licence.
fn named_in_words(text: &str) -> Option<&'static str> {
    const LONGEST: usize = 160;
    if text.len() > LONGEST {
        return None;
    }
    let lower = text.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric() && c != '.');
    let mut terms = Vec::new();
    let mut version = None;
    for word in words.map(|word| word.trim_matches('.')) {
        match word {
            "by" | "attribution" => terms.push("by"),
            "nc" | "noncommercial" | "commercial" => terms.push("nc"),
            "nd" | "noderivatives" | "noderivs" | "derivatives" | "derivative" => terms.push("nd"),
            "sa" | "sharealike" | "alike" => terms.push("sa"),
            "cc0" | "zero" => terms.push("zero"),
            "4" => version = Some("4.0"),
            "" | "a" | "cc" | "commons" | "creative" | "generic" | "international" | "is"
            | "licence" | "license" | "licensed" | "no" | "non" | "public" | "share" | "the"
            | "this" | "under" | "universal" | "unported" | "work" | "works" => {}
            _ => version = Some(*VERSIONS.iter().find(|version| **version == word)?),
        }
    }
    terms.sort_unstable();
    terms.dedup();
    if terms == ["zero"] {
        return Some(ZERO);
    }
    let end = format!("/{}/{}/", terms.join("-"), version?);
    GENERIC
        .iter()
        .map(String::as_str)
        .find(|a| a.ends_with(&end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_licence_is_named_only_with_its_version() {
        for (text, path) in [
            ("CC-BY-NC-4.0", Some("licenses/by-nc/4.0")),
            ("cc_by_nc_nd_4", Some("licenses/by-nc-nd/4.0")),
            (
                "Attribution-ShareAlike 3.0 Unported",
                Some("licenses/by-sa/3.0"),
            ),
            ("CC0 1.0 Universal", Some("publicdomain/zero/1.0")),
            (
                "See http://creativecommons.org/licenses/by/3.0/de/deed.en.",
                Some("licenses/by/3.0/de"),
            ),
            ("Attribution 3.0 United States", None),
            ("Creative Commons Attribution", None),
            ("Not under CC BY 4.0", None),
            ("https://creativecommons.org/licenses/by/5.0/", None),
            ("https://creativecommons.org/licenses/", None),
        ] {
            let address = licence_in(text).and_then(canonical_address);
            assert_eq!(
                address,
                path.map(|path| format!("https://{HOST}{path}/")),
                "{text}"
            );
        }
    }
}
