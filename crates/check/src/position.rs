//! Positions in a description set.

/// The position of a description in its set, or of a statement in a description.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// The index of the description in its set.
    pub description: usize,
    /// The index of the statement in its description.
    pub statement: Option<usize>,
}

impl Position {
    /// A description as a whole.
    pub fn of(description: usize) -> Self {
        Self {
            description,
            statement: None,
        }
    }

    /// One statement.
    pub fn at(description: usize, statement: usize) -> Self {
        Self {
            description,
            statement: Some(statement),
        }
    }
}
