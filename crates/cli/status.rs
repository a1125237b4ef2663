//! The exit status.

/// How a command ended, if it could run at all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success,
    /// A finding reached `--fail-on`, or a record could not be read.
    Failure,
}

impl Status {
    pub(crate) fn failing_if(fails: bool) -> Self {
        if fails { Self::Failure } else { Self::Success }
    }
}
