//! Where a part of a record stands in its source.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};

use serde::{Deserialize, Serialize};

/// A range of bytes in the text of a record's [`Source`](crate::Source).
///
/// The default, [`Span::NONE`], marks what was made by a program and stands in no source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The span of what stands in no source.
    pub const NONE: Self = Self {
        start: u32::MAX,
        end: u32::MAX,
    };

    /// The span of a range of bytes. Offsets past 4 GiB, far beyond any record, give [`Span::NONE`].
    pub fn new(range: Range<usize>) -> Self {
        match (u32::try_from(range.start), u32::try_from(range.end)) {
            (Ok(start), Ok(end)) => Self {
                start,
                end: end.max(start),
            },
            _ => Self::NONE,
        }
    }

    /// The range of bytes, unless this is [`Span::NONE`].
    pub fn range(self) -> Option<Range<usize>> {
        (self != Self::NONE).then_some(self.start as usize..self.end as usize)
    }

    /// This span, or `other` if this is [`Span::NONE`].
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        if self == Self::NONE { other } else { self }
    }
}

impl Default for Span {
    fn default() -> Self {
        Self::NONE
    }
}

/// A string, a URI or a local id, and where it was written.
///
/// The value is what the source means: prefixes and entities expanded, relative references
/// resolved, indentation removed. The span takes no part in comparison or serialisation.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Text {
    value: String,
    #[serde(skip)]
    span: Span,
}

impl Text {
    /// A value that was read at `span`.
    pub fn new(value: impl Into<String>, span: Span) -> Self {
        Self {
            value: value.into(),
            span,
        }
    }

    /// The value.
    pub fn as_str(&self) -> &str {
        &self.value
    }

    /// Where the value was written, without the quotes or brackets around it.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Changes the value and keeps its place, so that the change can be written back there.
    pub fn set(&mut self, value: impl Into<String>) {
        self.value = value.into();
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.value
    }
}

impl From<String> for Text {
    fn from(value: String) -> Self {
        Self::new(value, Span::NONE)
    }
}

impl From<&str> for Text {
    fn from(value: &str) -> Self {
        Self::new(value, Span::NONE)
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Text {}

impl PartialEq<str> for Text {
    fn eq(&self, other: &str) -> bool {
        self.value == other
    }
}

impl PartialEq<&str> for Text {
    fn eq(&self, other: &&str) -> bool {
        self.value == *other
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

/// Implements equality and hashing over the named fields, which leaves the span out.
macro_rules! compare_by {
    ($type:ty: $($field:ident),+) => {
        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                $(self.$field == other.$field)&&+
            }
        }

        impl Eq for $type {}

        impl std::hash::Hash for $type {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                $(self.$field.hash(state);)+
            }
        }
    };
}

pub(crate) use compare_by;
