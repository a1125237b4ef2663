//! Several names or subjects in one string.

/// The parts between the separators. One in brackets, or at the end of `&amp;`, separates nothing.
pub fn split<'a>(text: &'a str, separators: &[char]) -> Vec<&'a str> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    for (at, character) in text.char_indices() {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            ';' if ends_in_entity(&text[start..at]) => {}
            _ if depth == 0 && separators.contains(&character) => {
                parts.push(text[start..at].trim());
                start = at + character.len_utf8();
            }
            _ => {}
        }
    }
    parts.push(text[start..].trim());
    parts.retain(|part| !part.is_empty());
    parts
}

fn ends_in_entity(text: &str) -> bool {
    let before = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
    // The single letter of "R&D" is no entity.
    text.len() - before.len() > 1 && (before.ends_with('&') || before.ends_with("&amp;"))
}
