//! What the commands that use a repository share.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};

use offprint_model::Entry;
use offprint_repo::{Catalogue, Index, Intake, Load};

use crate::Status;
use crate::messages::{Troubles, progress_bar, say};
use crate::source::{self, Files};

/// How many stored records make a batch.
const BATCH: usize = 200;

/// The folder of a repository. A temporary one is deleted with this value.
pub(crate) enum Folder {
    Given(PathBuf),
    Temporary(tempfile::TempDir),
}

impl Folder {
    pub(crate) fn existing(folder: &Path) -> anyhow::Result<Self> {
        Catalogue::open(folder)?;
        Ok(Self::Given(folder.to_owned()))
    }

    pub(crate) fn temporary(files: &Files) -> anyhow::Result<(Self, Status)> {
        let folder = tempfile::Builder::new().prefix("offprint-").tempdir()?;
        let (catalogue, mut troubles) = (Catalogue::create(folder.path())?, Troubles::default());
        fill(
            &mut catalogue.load(|findings| troubles.tell(findings))?,
            files,
            &Intake::default(),
        )?;
        Ok((Self::Temporary(folder), troubles.finish()))
    }

    pub(crate) fn path(&self) -> &Path {
        match self {
            Self::Given(folder) => folder,
            Self::Temporary(folder) => folder.path(),
        }
    }
}

/// As [`source::for_each_batch`], over the records that a repository has when the call starts.
pub(crate) fn for_each_batch<R: Send>(
    folder: &Path,
    map: impl Fn(Vec<Entry>) -> R + Sync,
    mut sink: impl FnMut(R) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let (catalogue, progress) = (Catalogue::open(folder)?, progress_bar());
    let read = move |emit: &mut dyn FnMut(Vec<Entry>) -> std::ops::ControlFlow<()>| {
        let mut records = catalogue
            .records()
            .filter_map(|stored| stored.map(|s| s.record).transpose());
        loop {
            let batch = records
                .by_ref()
                .take(BATCH)
                .map(|record| record.map(Entry::Record));
            let batch = batch.collect::<Result<Vec<_>, _>>()?;
            if batch.is_empty() || emit(batch).is_break() {
                return anyhow::Ok(());
            }
        }
    };
    offprint_input::ordered(
        read,
        |batch| (batch.len() as u64, map(batch)),
        |(records, result)| {
            progress.inc(records);
            progress.suspend(|| sink(result))
        },
    )??;
    if progress.position() == 0 {
        say(format_args!("{} holds no record", folder.display()));
    }
    Ok(())
}

/// Checks and stores the records of `files`.
pub(crate) fn fill(load: &mut Load<'_>, files: &Files, intake: &Intake) -> anyhow::Result<()> {
    source::for_each_batch(
        files.inputs(),
        |entries| intake.prepare(entries),
        |batch| Ok(load.apply(batch?)?),
    )?;
    Ok(load.commit()?)
}

/// Brings the index on disk up to date, so that the next query need not.
pub(crate) fn update_index(catalogue: &Catalogue) -> anyhow::Result<()> {
    if Index::ON_DISK {
        let index = Index::open(catalogue, None)?;
        match index.notice() {
            Some(notice) => say(format_args!(
                "{notice}; it will catch up when it is next opened"
            )),
            None => index.catch_up(catalogue)?,
        }
    }
    Ok(())
}

pub(crate) fn print(result: impl Display) -> std::io::Result<()> {
    writeln!(std::io::stdout(), "{result}")
}
