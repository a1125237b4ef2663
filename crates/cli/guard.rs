//! Keeping a command from writing over what it reads.

use std::path::{Path, PathBuf};

/// Fails if what is written to `output` could destroy one of `inputs`, or be read as a part of it.
pub(crate) fn must_lie_outside<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    output: &Path,
) -> anyhow::Result<()> {
    let absolute = std::path::absolute(output)?;
    let Some(real) = absolute
        .ancestors()
        .find_map(|path| path.canonicalize().ok())
    else {
        return Ok(());
    };
    let holds_it = |input: &&PathBuf| {
        input
            .canonicalize()
            .is_ok_and(|input| real.starts_with(input))
    };
    match inputs
        .into_iter()
        .find(holds_it)
        .filter(|_| output != Path::new("-"))
    {
        Some(input) => anyhow::bail!(
            "{} is in the input {}; write somewhere else",
            output.display(),
            input.display()
        ),
        None => Ok(()),
    }
}
