//! Where a record ends, found by searching for its name and not by parsing it.

use memchr::memmem;
use offprint_model::limits;

use super::lexer::{self, Stop, Token, name_end, split_name};
use crate::window::Window;

/// The end of the element that the window starts with, and whether it has its end tag.
/// `None` if it is larger than a record may be.
pub(super) fn element_end(window: &mut Window<'_>, is_oai_record: bool) -> Option<(usize, bool)> {
    loop {
        if let Some(found) = find_end(window.text(), is_oai_record, window.is_at_end()) {
            return (found.0 <= limits::RECORD_BYTES).then_some(found);
        }
        if !window.grow() {
            return (!window.is_full()).then(|| (window.text().len(), false));
        }
    }
}

fn find_end(text: &str, is_oai_record: bool, is_all: bool) -> Option<(usize, bool)> {
    let bytes = text.as_bytes();
    let mut attributes = Vec::new();
    let (Token::Start { name, is_empty }, mut at) = lexer::token(text, 0, &mut attributes).ok()?
    else {
        return None;
    };
    if is_empty {
        return Some((at, true));
    }
    let finder = memmem::Finder::new(&text[name.clone()]);
    let aside = memmem::Finder::new("<!");
    let mut depth = 0;
    let mut skips_asides = true;
    loop {
        let found = at + finder.find(&bytes[at..])?;
        // A name in a comment or a CDATA section does not count, unless that never ends.
        while let Some(start) = bytes
            .get(at..found)
            .and_then(|before| aside.find(before))
            .filter(|_| skips_asides)
        {
            match lexer::token(text, at + start, &mut attributes) {
                Ok((_, end)) => at = end,
                Err(_) if is_all => skips_asides = false,
                Err(_) => return None,
            }
        }
        if at > found {
            continue;
        }
        at = found + name.len();
        let start = match bytes[..found] {
            [.., b'<', b'/'] => found - 2,
            [.., b'<'] => found - 1,
            _ => continue,
        };
        match lexer::token(text, start, &mut attributes) {
            Ok((Token::End { name }, end)) if name.end == at && depth == 0 => {
                return Some((end, true));
            }
            Ok((Token::End { name }, _)) if name.end == at => depth -= 1,
            Ok((
                Token::Start {
                    name,
                    is_empty: false,
                },
                end,
            )) if name.end == at => {
                // The next record has begun, unless this is a payload's own <record>, as in MARCXML.
                let next = text[end..]
                    .trim_ascii_start()
                    .strip_prefix('<')
                    .unwrap_or_default();
                if next.len() < 64 && !is_all {
                    return None;
                }
                let is_header = split_name(&next[..name_end(next.as_bytes(), 0)]).1 == "header";
                if is_header || !is_oai_record {
                    return Some((start, false));
                }
                depth += 1;
            }
            Err(Stop::Cut) if !is_all => return None,
            _ => {}
        }
    }
}
