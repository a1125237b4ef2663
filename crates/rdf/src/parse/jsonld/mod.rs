//! JSON-LD.

mod context;
mod expansion;
mod keys;
mod members;
pub(super) mod nodes;
pub(super) mod outline;
mod schema_org;
mod scopes;
mod tokens;

use self::expansion::expand;
use self::members::Members;
use super::foreign::Normaliser;
use super::{ParseError, Parser, Prefixes, Sink};

pub(super) fn parse(
    parser: &Parser,
    text: &str,
    sink: &mut impl Sink,
) -> Result<Prefixes, ParseError> {
    let locator = || {
        let mut members = Members::of(text)?;
        Ok(move |quad: &oxrdf::Quad| members.take(quad))
    };
    let expansion = expand(parser, text, locator)?;
    for remark in keys::false_keywords(text) {
        sink.remark(remark);
    }
    expansion.deliver(Normaliser::new(parser, text), sink)
}
