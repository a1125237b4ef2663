//! Indentation is not content.
//!
//! A value is trimmed, and a line break with the white space around it becomes one space, or
//! nothing in a URI or an OpenURL. A blank line stays a paragraph break. What is written as an
//! escape or a character reference is kept.

use std::ops::Range;

use offprint_vocab::dcterms;

pub(crate) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// `range` without the white space at its ends.
pub(crate) fn trim(text: &str, range: Range<usize>) -> Range<usize> {
    let end = range.start + text[range.clone()].trim_end_matches(is_space).len();
    end - text[range.start..end].trim_start_matches(is_space).len()..end
}

/// What a line break inside a value stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineBreak {
    /// A space, unless the text shows itself to be one URL or OpenURL.
    Prose,
    /// Nothing.
    Uri,
}

impl LineBreak {
    /// The way for a string with this syntax encoding scheme.
    pub(crate) fn of(scheme: Option<&str>) -> Self {
        match scheme {
            Some(uri) if uri == dcterms::URI.as_str() || uri.starts_with("info:ofi/") => Self::Uri,
            _ => Self::Prose,
        }
    }
}

/// Folds text that has no escapes.
pub(crate) fn fold(text: &str) -> String {
    let mut folder = Folder::default();
    folder.push_str(text);
    folder.finish(LineBreak::Prose)
}

/// Builds a value from its written parts.
#[derive(Default)]
pub(crate) struct Folder {
    text: String,
    /// The white space since the last content, and the line breaks in it.
    gap: String,
    breaks: usize,
    gap_is_kept: bool,
    /// Where `text` has a space for a line break.
    joints: Vec<usize>,
}

impl Folder {
    /// Adds text as it is written.
    pub(crate) fn push_str(&mut self, mut text: &str) {
        loop {
            let end = memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len());
            let content = trim(text, 0..end);
            if !content.is_empty() {
                self.gap.push_str(&text[..content.start]);
                self.close_gap();
                self.text.push_str(&text[content.clone()]);
            }
            self.gap.push_str(&text[content.end..end]);
            if end == text.len() {
                return;
            }
            self.breaks += 1;
            text = text[end..].strip_prefix("\r\n").unwrap_or(&text[end + 1..]);
        }
    }

    /// Adds a character that was written as an escape.
    pub(crate) fn push_kept(&mut self, character: char) {
        self.close_gap();
        self.text.push(character);
    }

    /// Says that the line break which follows is content.
    pub(crate) fn keep_break(&mut self) {
        self.gap_is_kept = true;
    }

    fn close_gap(&mut self) {
        match self.breaks {
            _ if self.text.is_empty() => {}
            0 => self.text.push_str(&self.gap),
            1 if self.gap_is_kept => self.text.push('\n'),
            1 => {
                self.joints.push(self.text.len());
                self.text.push(' ');
            }
            _ => self.text.push_str("\n\n"),
        }
        self.gap.clear();
        self.breaks = 0;
        self.gap_is_kept = false;
    }

    pub(crate) fn finish(self, wrap: LineBreak) -> String {
        if self.joints.is_empty() || wrap == LineBreak::Prose && !self.is_one_url() {
            return self.text;
        }
        let kept = self
            .text
            .char_indices()
            .filter(|(at, _)| self.joints.binary_search(at).is_err());
        kept.map(|(_, character)| character).collect()
    }

    fn is_one_url(&self) -> bool {
        let is_url = |text: &str| text.starts_with("http://") || text.starts_with("https://");
        self.text.trim_start_matches('&').starts_with("ctx_ver=")
            || is_url(&self.text)
                && self.text.matches(' ').count() == self.joints.len()
                && !self.joints.iter().any(|at| is_url(&self.text[at + 1..]))
    }
}

#[cfg(test)]
mod tests {
    use super::fold;

    #[test]
    fn indentation_goes_and_paragraphs_stay() {
        assert_eq!(
            fold("\n  One  two\r\n   three \n \n four\n"),
            "One  two three\n\nfour"
        );
        assert_eq!(fold("http://a.example/b\n  /c"), "http://a.example/b/c");
        assert_eq!(
            fold("http://a.example\n http://b.example"),
            "http://a.example http://b.example"
        );
        assert_eq!(
            fold("&ctx_ver=1\n  &rft.date=2004"),
            "&ctx_ver=1&rft.date=2004"
        );
    }
}
