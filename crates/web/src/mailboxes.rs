//! Keeping e-mail addresses off the pages, wherever a record has them.

use std::borrow::Cow;

use offprint_model::DescriptionSet;

const HIDDEN: &str = "[e-mail hidden]";

/// A set as a page may show it.
pub(crate) fn hidden_in(mut set: DescriptionSet) -> DescriptionSet {
    let statements = set
        .descriptions
        .iter_mut()
        .flat_map(|description| &mut description.statements);
    for string in statements.flat_map(|statement| statement.value.strings_mut()) {
        if let Cow::Owned(text) = hidden(&string.text) {
            // After a name, as in `Abel, A. <a@uni.example>`, it goes without a trace.
            let before = text.trim_end_matches(['>', ')']).strip_suffix(HIDDEN);
            let name = before.filter(|name| {
                name.ends_with(['<', '(']) || name.ends_with("; ") || name.ends_with(", ")
            });
            string.text.set(name.map_or(&*text, |name| {
                name.trim_end_matches(['<', '(', ';', ',', ' '])
            }));
        }
    }
    set
}

/// Text without its e-mail addresses. An `@` in the address of a page is left alone.
pub(crate) fn hidden(text: &str) -> Cow<'_, str> {
    if !text.contains('@') {
        return text.into();
    }
    let is_outside = |c: char| !c.is_alphanumeric() && !"@.-_+/%".contains(c);
    let words = text.split_inclusive(is_outside).flat_map(|piece| {
        let (word, rest) =
            piece.split_at(piece.trim_end_matches(|c| is_outside(c) || c == '.').len());
        [if is_mailbox(word) { HIDDEN } else { word }, rest]
    });
    words.collect::<String>().into()
}

fn is_mailbox(word: &str) -> bool {
    let Some((user, host)) = word.split_once('@') else {
        return false;
    };
    let domain = host.rsplit_once('.').map_or("", |(_, domain)| domain);
    let is_domain = domain.len() > 1 && domain.chars().all(char::is_alphabetic);
    is_domain && !user.is_empty() && !word.contains('/')
}

#[cfg(test)]
mod tests {
    use super::hidden;

    #[test]
    fn only_the_address_goes() {
        assert_eq!(
            hidden("Abel, A. <a.abel+x@uni.example>"),
            "Abel, A. <[e-mail hidden]>"
        );
        assert_eq!(hidden("Ask a@b.example."), "Ask [e-mail hidden].");
        for text in [
            "Fe@C60 at 3@4.5",
            "https://a.example/me@2x.png",
            "@home.example",
        ] {
            assert_eq!(hidden(text), text);
        }
    }
}
