//! Which name a misspelt one stands for.

use crate::values::fold;
use offprint_model::Applicability;

/// Misspellings that real producers make or that have one reading, as [`fold`] writes them.
const KNOWN: [(&str, &str); 12] = [
    ("accessright", "accessrights"),
    ("author", "creator"),
    ("entitytype", "type"),
    ("ismanifestas", "ismanifestedas"),
    ("licence", "license"),
    ("mailbox", "mbox"),
    ("manifest", "manifestation"),
    ("openacess", "openaccess"),
    ("organisation", "organization"),
    ("partof", "ispartof"),
    ("rightholder", "rightsholder"),
    ("work", "scholarlywork"),
];

/// The candidate whose name `written` stands for.
///
/// It is safe if the two differ only in case and punctuation, or by a known misspelling, and then
/// the first such candidate wins. It is unsafe if it is the one closest name within two slips.
pub(crate) fn nearest<'a, T>(
    written: &str,
    candidates: impl Iterator<Item = (&'a str, T)>,
) -> Option<(T, Applicability)> {
    let written = fold(written);
    let known = KNOWN
        .iter()
        .find(|(wrong, _)| *wrong == written)
        .map(|(_, right)| *right);
    let reach = (written.len() / 4).min(2);
    let mut closest: Option<(usize, String, Option<T>)> = None;
    for (name, candidate) in candidates {
        let name = fold(name);
        if name == written || Some(name.as_str()) == known {
            return Some((candidate, Applicability::Safe));
        }
        if name.len().abs_diff(written.len()) > reach {
            continue;
        }
        let distance = strsim::osa_distance(&written, &name);
        match &mut closest {
            Some((least, first, only)) if distance == *least && name != *first => *only = None,
            Some((least, ..)) if distance >= *least => {}
            _ if distance <= reach => closest = Some((distance, name, Some(candidate))),
            _ => {}
        }
    }
    Some((closest?.2?, Applicability::Unsafe))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_miss_is_unsafe_and_a_tie_is_nothing() {
        let meant = |word| {
            nearest(
                word,
                ["license", "title", "date", "rate"]
                    .map(|n| (n, n))
                    .into_iter(),
            )
        };
        assert_eq!(meant("Licence"), Some(("license", Applicability::Safe)));
        assert_eq!(meant("titel"), Some(("title", Applicability::Unsafe)));
        assert_eq!([meant("late"), meant("subject"), meant("")], [None; 3]);
    }
}
