//! What the patchers of all syntaxes share: from two description sets to edits of a text.

pub(crate) mod layout;
pub(crate) mod line_breaks;
pub(crate) mod nested;

use offprint_model::DescriptionSet;

use crate::edit::Edit;

/// The edits for one record, and the set that the text holds after them. That is the fixed set,
/// less the changes that the syntax has no way to write.
pub(crate) struct Rewrite {
    pub(crate) edits: Vec<Edit>,
    pub(crate) expected: DescriptionSet,
}
