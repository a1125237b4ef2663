//! The order of the columns of `SELECT *`, which the parser makes alphabetical.

use spargebra::algebra::GraphPattern;

use super::size::code;

pub(super) fn put_in_written_order(pattern: &mut GraphPattern, text: &str) {
    match pattern {
        GraphPattern::Slice { inner, .. }
        | GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner } => put_in_written_order(inner, text),
        GraphPattern::Project { variables, .. } => {
            let first = code(text).find(|(_, character)| "*?$(".contains(*character));
            if first.is_some_and(|(_, character)| character == '*') {
                let written: Vec<_> = names(text).collect();
                variables.sort_by_cached_key(|v| written.iter().position(|n| *n == v.as_str()));
            }
        }
        _ => {}
    }
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    let starts = code(text).filter(|(_, character)| matches!(character, '?' | '$'));
    starts.filter_map(|(at, _)| {
        text[at + 1..]
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
    })
}
