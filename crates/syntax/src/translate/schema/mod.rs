//! What a format's schema demands of elements and attributes, which a record's graph cannot show.
//!
//! [`check`] reports the faults, and corrects the tree wherever the meaning is certain. A reader then
//! sees one form only, and the same correction of the file is a safe fix.

mod attributes;
mod elements;

use std::ops::Range;

use offprint_model::{Severity, Span};
use offprint_vocab::Scheme;

use super::Part;
use crate::faults::Faults;

/// Checks a record against the rule for its root. Afterwards the items of each list are children of
/// the element that held the list.
pub(crate) fn check(root: &mut Part<'_>, rule: &ElementRule, faults: &mut Faults) {
    let namespace = root.namespace;
    elements::check(root, rule, namespace, faults);
}

/// How often an element may stand in its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Count {
    One,
    AtMostOne,
    Any,
    /// Any number, in a list with this name.
    InList(&'static str),
}

/// What an element holds.
#[derive(Clone, Copy)]
enum Content {
    Text,
    /// Text without which the record is invalid.
    RequiredText,
    OptionalText,
    Elements(&'static [ElementRule]),
    /// Elements in the order of their rules.
    Sequence(&'static [ElementRule]),
    Anything,
}

/// An element of a format. Unless it is told otherwise, it holds text and has no attributes.
#[derive(Clone, Copy)]
pub(crate) struct ElementRule {
    name: &'static str,
    /// Its namespace, if that is not its parent's.
    namespace: Option<&'static str>,
    count: Count,
    content: Content,
    attributes: &'static [AttributeRule],
    /// Whether a list may stand in it more than once.
    repeats_lists: bool,
}

impl ElementRule {
    const fn new(name: &'static str, count: Count) -> Self {
        Self {
            name,
            namespace: None,
            count,
            content: Content::Text,
            attributes: &[],
            repeats_lists: false,
        }
    }

    pub(crate) const fn one(name: &'static str) -> Self {
        Self::new(name, Count::One)
    }

    pub(crate) const fn at_most_one(name: &'static str) -> Self {
        Self::new(name, Count::AtMostOne)
    }

    pub(crate) const fn any(name: &'static str) -> Self {
        Self::new(name, Count::Any)
    }

    pub(crate) const fn list(list: &'static str, item: &'static str) -> Self {
        Self::new(item, Count::InList(list))
    }

    pub(crate) const fn in_namespace(mut self, namespace: &'static str) -> Self {
        self.namespace = Some(namespace);
        self
    }

    pub(crate) const fn with(mut self, attributes: &'static [AttributeRule]) -> Self {
        self.attributes = attributes;
        self
    }

    pub(crate) const fn needs_text(mut self) -> Self {
        self.content = Content::RequiredText;
        self
    }

    pub(crate) const fn may_be_empty(mut self) -> Self {
        self.content = Content::OptionalText;
        self
    }

    pub(crate) const fn holds(mut self, children: &'static [Self]) -> Self {
        self.content = Content::Elements(children);
        self
    }

    pub(crate) const fn holds_in_order(mut self, children: &'static [Self]) -> Self {
        self.content = Content::Sequence(children);
        self
    }

    pub(crate) const fn holds_anything(mut self) -> Self {
        self.content = Content::Anything;
        self
    }

    pub(crate) const fn repeating_lists(mut self) -> Self {
        self.repeats_lists = true;
        self
    }

    /// Rules with others in the place of those that have the same names.
    pub(crate) const fn replace<const N: usize>(
        mut rules: [Self; N],
        others: &[Self],
    ) -> [Self; N] {
        let mut pair = 0;
        while pair < N * others.len() {
            let other = others[pair / N];
            if rules[pair % N].name.eq_ignore_ascii_case(other.name) {
                rules[pair % N] = other;
            }
            pair += 1;
        }
        rules
    }
}

/// The value that an attribute must have, as the rest of its element shows.
pub(crate) type Inference = fn(&Part<'_>) -> Option<&'static str>;

#[derive(Clone, Copy)]
enum Values {
    Any,
    List(&'static [&'static str]),
    Concepts(Scheme),
}

/// An attribute of an element.
#[derive(Clone, Copy)]
pub(crate) struct AttributeRule {
    name: &'static str,
    /// How grave it is to leave it out.
    obligation: Option<Severity>,
    values: Values,
    inference: Option<Inference>,
    /// Its name in the format's prose, where that differs from the schema.
    name_in_prose: Option<&'static str>,
    /// A value as the prose has it, and as the schema does.
    value_in_prose: Option<(&'static str, &'static str)>,
}

impl AttributeRule {
    pub(crate) const fn optional(name: &'static str) -> Self {
        Self {
            name,
            obligation: None,
            values: Values::Any,
            inference: None,
            name_in_prose: None,
            value_in_prose: None,
        }
    }

    pub(crate) const fn required(name: &'static str) -> Self {
        Self::expected(name, Severity::Error)
    }

    pub(crate) const fn expected(name: &'static str, severity: Severity) -> Self {
        let mut rule = Self::optional(name);
        rule.obligation = Some(severity);
        rule
    }

    pub(crate) const fn one_of(mut self, values: &'static [&'static str]) -> Self {
        self.values = Values::List(values);
        self
    }

    /// Its value is the URI of a concept.
    pub(crate) const fn concept_of(mut self, scheme: Scheme) -> Self {
        self.values = Values::Concepts(scheme);
        self
    }

    /// It can be added where it is missing. An optional one is then asked for with a warning.
    pub(crate) const fn inferred_by(mut self, inference: Inference) -> Self {
        self.inference = Some(inference);
        self
    }

    pub(crate) const fn named_in_prose(mut self, name: &'static str) -> Self {
        self.name_in_prose = Some(name);
        self
    }

    pub(crate) const fn valued_in_prose(
        mut self,
        prose: &'static str,
        value: &'static str,
    ) -> Self {
        self.value_in_prose = Some((prose, value));
        self
    }
}

fn range(span: Span) -> Range<usize> {
    span.range().unwrap_or_default()
}
