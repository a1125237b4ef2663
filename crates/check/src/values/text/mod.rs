//! Text without what a word processor, a web form or a typesetter left in it.

pub(crate) mod characters;
pub(crate) mod html;
pub(crate) mod tex;

/// A text on one line, without markup, escapes and stray invisible characters. TeX that has no
/// plain form stays.
///
/// ```
/// use offprint_check::values::text::plain;
///
/// assert_eq!(plain("<i>Zostera</i> &amp; eel\u{ad}grass"), "Zostera & eelgrass");
/// ```
pub fn plain(text: &str) -> String {
    let text = html::without_tags(&html::unescape(text));
    let text = tex::first(&text)
        .and_then(|_| tex::to_text(&text))
        .unwrap_or(text);
    on_one_line(&characters::without_strays(&text))
}

/// A text with one space wherever it had white space.
pub(crate) fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
