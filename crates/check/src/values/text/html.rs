//! The tags and character references of HTML, in what should be plain text.

use super::characters::raised;

/// Elements that stand inside a word or a sentence.
#[rustfmt::skip]
const INLINE: &[&str] = &[
    "a", "b", "big", "bold", "cite", "code", "em", "font", "i", "inf", "it", "italic", "math", "mi",
    "mn", "mo", "mrow", "msub", "msup", "sc", "scp", "small", "span", "strong", "sub", "sup", "tt", "u",
];
/// Elements that part words.
#[rustfmt::skip]
const BLOCKS: &[&str] = &[
    "blockquote", "br", "div", "h1", "h2", "h3", "h4", "h5", "h6", "hr", "li", "ol", "p", "sec",
    "table", "tbody", "td", "th", "tr", "ul",
];
/// The prefixes of publishers' and word processors' XML, whose every element is markup.
const PREFIXES: [&str; 4] = ["jats:", "mml:", "o:", "ns0:"];

/// A start tag or an end tag.
pub(crate) struct Tag<'a> {
    pub(crate) text: &'a str,
    start: usize,
    /// The name of the element in lower case, without a prefix.
    name: String,
}

/// The tags of a text. Neither `a<b and c>d` nor `<https://…>` is one.
pub(crate) fn tags(text: &str) -> impl Iterator<Item = Tag<'_>> {
    text.match_indices('<').filter_map(|(start, _)| {
        let rest = &text[start + 1..];
        let end = rest
            .find(['<', '>'])
            .filter(|end| rest[*end..].starts_with('>'))?;
        let inside = rest[..end].trim_matches('/').trim_end();
        let (name, attributes) = inside
            .split_once(char::is_whitespace)
            .unwrap_or((inside, ""));
        let name = name.to_ascii_lowercase();
        let unprefixed = PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix));
        let is_known = unprefixed.is_some()
            || INLINE.contains(&name.as_str())
            || BLOCKS.contains(&name.as_str());
        (is_known && (attributes.is_empty() || attributes.contains('='))).then(|| Tag {
            text: &text[start..start + end + 2],
            start,
            name: unprefixed.unwrap_or(&name).to_owned(),
        })
    })
}

/// A text without its tags. An exponent stays raised, and a link keeps its address.
pub(crate) fn without_tags(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut done = 0;
    let mut address = None;
    for tag in tags(text) {
        let before = &text[done..tag.start];
        let is_end = tag.text.starts_with("</");
        let exponent = raised(before).filter(|_| is_end && tag.name == "sup");
        push_words(&mut plain, exponent.as_deref().unwrap_or(before));
        if tag.name == "a" && !is_end {
            address = tag
                .text
                .split(['"', '\''])
                .find(|part| part.starts_with("http"));
        } else if tag.name == "a"
            && let Some(address) = address.take().filter(|a| !before.contains(a))
        {
            plain.extend([" (", address, ")"]);
        } else if BLOCKS.contains(&tag.name.as_str()) || tag.name == "title" {
            push_words(&mut plain, " ");
        }
        done = tag.start + tag.text.len();
    }
    push_words(&mut plain, &text[done..]);
    plain.trim().to_owned()
}

/// Adds words to a text, without doubling the space between the two.
fn push_words(text: &mut String, words: &str) {
    let has_space = text.ends_with(char::is_whitespace);
    text.push_str(if has_space {
        words.trim_start_matches(' ')
    } else {
        words
    });
}

/// The first character reference of a text, such as `&amp;` or `&#233;`.
pub(crate) fn first_reference(text: &str) -> Option<&str> {
    text.match_indices('&').find_map(|(start, _)| {
        let rest = &text[start + 1..];
        let length = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '#')?;
        let reference = rest[length..]
            .starts_with(';')
            .then(|| &text[start..start + length + 2])?;
        (html_escape::decode_html_entities(reference) != reference).then_some(reference)
    })
}

/// A text with its character references read, however often it was escaped.
pub(crate) fn unescape(text: &str) -> String {
    /// Each round reads the whole text, so their number is limited.
    const ROUNDS: usize = 8;
    let mut text = text.to_owned();
    for _ in 0..ROUNDS {
        if first_reference(&text).is_none() {
            break;
        }
        text = html_escape::decode_html_entities(&text).into_owned();
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn removing_tags_keeps_the_meaning() {
        for (text, plain) in [
            ("<p>One.</p><P>Two<br />three</P>", "One. Two three"),
            ("10<sup>-3</sup> g of CO<sub>2</sub>", "10⁻³ g of CO2"),
            (
                "<a href=\"https://x.example\">Data</a>",
                "Data (https://x.example)",
            ),
            ("<jats:italic>Zostera</jats:italic>", "Zostera"),
            (
                "a<b and c>d <https://x.example>",
                "a<b and c>d <https://x.example>",
            ),
        ] {
            assert_eq!(without_tags(text), plain);
        }
    }

    #[test]
    fn only_a_whole_reference_is_read() {
        assert_eq!(
            unescape("caf&amp;#233; R&D; ?a=1&copy=2"),
            "café R&D; ?a=1&copy=2"
        );
    }
}
