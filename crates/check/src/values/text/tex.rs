//! TeX in what should be plain text.

use super::characters::{composed, raised};

/// Commands that only choose a typeface.
#[rustfmt::skip]
const TYPEFACES: &[&str] = &[
    "bf", "em", "emph", "ensuremath", "it", "mathbf", "mathit", "mathrm", "mbox", "rm", "text",
    "textbf", "textit", "textrm", "textsc", "texttt",
];

/// Commands that stand for one character.
#[rustfmt::skip]
const SYMBOLS: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'),
    ("eta", 'η'), ("theta", 'θ'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'),
    ("xi", 'ξ'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'), ("phi", 'φ'), ("chi", 'χ'),
    ("psi", 'ψ'), ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'),
    ("Sigma", 'Σ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'), ("times", '×'), ("pm", '±'),
    ("leq", '≤'), ("geq", '≥'), ("approx", '≈'), ("sim", '∼'), ("infty", '∞'), ("to", '→'),
    ("ss", 'ß'), ("ae", 'æ'), ("aa", 'å'), ("AA", 'Å'), ("o", 'ø'), ("O", 'Ø'), ("l", 'ł'), ("L", 'Ł'),
    ("&", '&'), ("%", '%'), ("_", '_'),
];

/// Commands that put an accent on the next letter.
#[rustfmt::skip]
const ACCENTS: &[(&str, char)] = &[
    ("`", '\u{300}'), ("'", '\u{301}'), ("^", '\u{302}'), ("~", '\u{303}'), ("u", '\u{306}'),
    ("\"", '\u{308}'), ("H", '\u{30b}'), ("v", '\u{30c}'), ("c", '\u{327}'), ("k", '\u{328}'),
];

/// The first command or formula of a text. A path such as `C:\data` and a price are none.
pub(crate) fn first(text: &str) -> Option<&str> {
    let command = text.match_indices('\\').find_map(|(start, _)| {
        let (name, rest) = split_command(&text[start + 1..]);
        let is_word = name.starts_with(char::is_alphabetic);
        let is_accent = !is_word && look_up(ACCENTS, name).is_some() && takes_accent(name, rest);
        let is_known = look_up(SYMBOLS, name).is_some() || TYPEFACES.contains(&name);
        let is_certain = is_known && (name.len() > 1 || !is_word || rest.starts_with('}'));
        (is_certain || is_accent || is_word && rest.starts_with('{'))
            .then(|| &text[start..=start + name.len()])
    });
    command.or_else(|| formula(text))
}

/// `\"` is also how a quotation mark is escaped, so it counts only before a vowel in lower case.
fn takes_accent(name: &str, rest: &str) -> bool {
    let letters = if name == "\"" {
        "{aeiou"
    } else {
        "{\\aeiounyAEIOU"
    };
    rest.starts_with(|c| letters.contains(c))
}

/// The first text between two dollar signs that is a variable, or has an index or a command.
fn formula(text: &str) -> Option<&str> {
    let (_, rest) = text.split_once('$')?;
    let (inside, after) = rest.split_once('$')?;
    let is_variable = inside.len() == 1 && inside.starts_with(char::is_alphabetic);
    let is_formula =
        is_variable || inside.contains(['\\', '^', '_']) && !after.starts_with(char::is_numeric);
    let start = text.len() - rest.len() - 1;
    is_formula.then(|| &text[start..text.len() - after.len()])
}

/// The text that TeX stands for, if it has no command but for typefaces, symbols and accents.
pub(crate) fn to_text(tex: &str) -> Option<String> {
    let has_formulas = formula(tex).is_some();
    let mut text = String::with_capacity(tex.len());
    let mut in_formula = false;
    let mut rest = tex;
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        match character {
            '\\' => rest = command(rest, &mut text)?,
            '$' if has_formulas => in_formula = !in_formula,
            '^' if in_formula => {
                let (exponent, after) = argument(rest)?;
                text += &raised(exponent)?;
                rest = after;
            }
            '_' if in_formula => {}
            '{' | '}' => {}
            _ => text.push(character),
        }
    }
    (!in_formula).then(|| composed(&text))
}

/// Writes what the command at the start of `tex` stands for, and returns what follows it.
fn command<'a>(tex: &'a str, text: &mut String) -> Option<&'a str> {
    let (name, rest) = split_command(tex);
    if TYPEFACES.contains(&name) {
        return Some(rest.trim_start());
    }
    if let Some(accent) = look_up(ACCENTS, name) {
        let (letter, rest) = argument(rest.trim_start())?;
        let letter = if letter == "\\i" { "i" } else { letter };
        if letter.len() != 1 || !letter.starts_with(char::is_alphabetic) {
            return None;
        }
        text.push_str(letter);
        text.push(accent);
        return Some(rest);
    }
    text.push(look_up(SYMBOLS, name)?);
    Some(rest)
}

/// The name of the command after a backslash, and what follows it.
fn split_command(tex: &str) -> (&str, &str) {
    let letters = tex.bytes().take_while(u8::is_ascii_alphabetic).count();
    tex.split_at_checked(letters.max(1)).unwrap_or(("", tex))
}

/// A group in braces or one character, and what follows it.
fn argument(tex: &str) -> Option<(&str, &str)> {
    match tex.strip_prefix('{') {
        Some(group) => group.split_once('}'),
        None => tex.split_at_checked(1),
    }
}

fn look_up(table: &[(&str, char)], name: &str) -> Option<char> {
    table
        .iter()
        .find(|(known, _)| *known == name)
        .map(|(_, character)| *character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simple_tex_has_a_plain_form() {
        for (tex, text) in [
            (r#"M{\"o}rk, Fran\c{c}ois"#, Some("Mörk, François")),
            (
                r"Order $\alpha^{2}$ near \emph{steep} shores",
                Some("Order α² near steep shores"),
            ),
            (r"$\frac{1}{2}$", None),
            (r"$x^{n}$", None),
        ] {
            assert!(first(tex).is_some(), "{tex}");
            assert_eq!(to_text(tex).as_deref(), text);
        }
        for text in [r"C:\data\é", "From $5 to $10", r#"A \"Tide\" table\"#] {
            assert_eq!(first(text), None, "{text}");
        }
    }
}
