//! A folder that keeps records with their findings, and follows other repositories and stores.

use std::cell::RefCell;
use std::path::Path;

use offprint_check::{Checker, Profile};
use offprint_model::{Finding, Progress, Record};
use offprint_repo::{Batch, Catalogue, Index, Load};
pub use offprint_repo::{
    Counts, Credentials, Error as RepositoryError, Harvest, HarvestDate, HarvestDateError,
    Harvested, Intake, Listing, Remote, RetryPolicy, ServerFault, Synced,
};
use tempfile::TempDir;

use crate::check::CheckedRecord;
use crate::error::{Error, OptionsError};
use crate::source::{Kind, Source};

/// A repository. Any number of processes can read it while one writes.
///
/// ```
/// use offprint::Inputs;
/// use offprint::repository::{Intake, Repository};
///
/// let repository = Repository::temporary()?;
/// let counts = repository.load(Inputs::paths(["examples/article.xml"]), &Intake::default(), |_| {})?;
/// assert_eq!(counts.added, 1);
/// assert_eq!(repository.source()?.records().count(), 1);
/// # Ok::<(), offprint::Error>(())
/// ```
#[derive(Debug)]
pub struct Repository {
    catalogue: Catalogue,
    /// Whether this value made the folder.
    is_new: bool,
    /// The folder of a temporary one, which is deleted after the catalogue has been closed.
    temporary: Option<TempDir>,
}

/// What [`Repository::remove`] did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Removed {
    /// How many records were removed.
    pub records: u64,
    /// The identifiers that the repository has never had.
    pub unknown: Vec<String>,
}

impl Repository {
    /// Opens the repository in a folder.
    ///
    /// # Errors
    ///
    /// If there is none, or one of a newer format.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self {
            catalogue: Catalogue::open(folder)?,
            is_new: false,
            temporary: None,
        })
    }

    /// Opens the repository in a folder, and first makes it if there is none. If the first load or
    /// harvest then fails before it has stored anything, the new folder is deleted again.
    ///
    /// # Errors
    ///
    /// If the folder cannot be written, or holds a repository of a newer format.
    pub fn create(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let is_new = !folder.as_ref().exists();
        Ok(Self {
            catalogue: Catalogue::create(folder)?,
            is_new,
            temporary: None,
        })
    }

    /// An empty repository that is deleted with this value.
    ///
    /// # Errors
    ///
    /// If no temporary folder can be made.
    pub fn temporary() -> Result<Self, Error> {
        let folder = tempfile::Builder::new().prefix("offprint-").tempdir();
        let folder = folder.map_err(Error::write(std::env::temp_dir()))?;
        Ok(Self {
            catalogue: Catalogue::create(&folder)?,
            is_new: false,
            temporary: Some(folder),
        })
    }

    /// The folder.
    pub fn folder(&self) -> &Path {
        self.catalogue.folder()
    }

    /// Its records, to check, convert or query.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be opened once more.
    pub fn source(&self) -> Result<Source, Error> {
        Ok(Source::of(Kind::Repository(Catalogue::open(
            self.folder(),
        )?)))
    }

    /// The record with this identifier, unless there is none or it has been removed.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be read.
    pub fn get(&self, id: &str) -> Result<Option<Record>, Error> {
        Ok(self.catalogue.get(id)?.and_then(|stored| stored.record))
    }

    /// Checks records and stores them, each in place of the one with its identifier. The reason for
    /// each refusal is told as a [`Progress::Finding`].
    ///
    /// # Errors
    ///
    /// If the source cannot be opened or holds no record, or the catalogue cannot be written.
    pub fn load(
        &self,
        source: impl Into<Source>,
        intake: &Intake,
        progress: impl FnMut(Progress),
    ) -> Result<Counts, Error> {
        let job = |load: &mut Load<'_>, progress: &mut dyn FnMut(Progress)| {
            let prepare = |entries| intake.prepare(entries);
            source
                .into()
                .for_each_batch(prepare, |batch, _| Ok(load.apply(batch?)?), progress)?;
            load.commit()?;
            Ok(load.counts())
        };
        self.write(job, progress)
    }

    /// Fetches what has changed over OAI-PMH, and stores it as [`Repository::load`] does.
    ///
    /// # Errors
    ///
    /// If the server keeps failing, or the catalogue cannot be written. The next call goes on from
    /// the last page that was stored.
    pub fn harvest(
        &self,
        harvest: &Harvest,
        intake: &Intake,
        progress: impl FnMut(Progress),
    ) -> Result<Harvested, Error> {
        self.write(
            |load, progress| Ok(harvest.run(load, intake, progress)?),
            progress,
        )
    }

    /// Removes records. Harvesters and remote stores are told of the deletions.
    ///
    /// # Errors
    ///
    /// If the catalogue cannot be written.
    pub fn remove(
        &self,
        ids: impl IntoIterator<Item = impl Into<String>>,
        progress: impl FnMut(Progress),
    ) -> Result<Removed, Error> {
        let job = |load: &mut Load<'_>, _: &mut dyn FnMut(Progress)| {
            let mut batch = Batch::default();
            let mut unknown = Vec::new();
            for id in ids.into_iter().map(Into::into) {
                match self.catalogue.get(&id)? {
                    Some(stored) => batch.remove(stored.id),
                    None => unknown.push(id),
                }
            }
            load.apply(batch)?;
            load.commit()?;
            Ok(Removed {
                records: load.counts().removed,
                unknown,
            })
        };
        self.write(job, progress)
    }

    /// Sends what has changed since the last call to a SPARQL graph store, or everything if `all`.
    ///
    /// # Errors
    ///
    /// If the store keeps failing. The next call goes on from the change that failed.
    pub fn sync(
        &self,
        remote: &mut Remote,
        all: bool,
        mut progress: impl FnMut(Progress),
    ) -> Result<Synced, Error> {
        Ok(remote.sync(&self.catalogue, all, &mut progress)?)
    }

    /// Runs `job` as the one writer.
    fn write<T>(
        &self,
        job: impl FnOnce(&mut Load<'_>, &mut dyn FnMut(Progress)) -> Result<T, Error>,
        progress: impl FnMut(Progress),
    ) -> Result<T, Error> {
        let progress = RefCell::new(progress);
        let mut tell = |event| progress.borrow_mut()(event);
        let report =
            move |findings: &[Finding]| findings.iter().cloned().map(Progress::from).for_each(tell);
        let mut load = self.catalogue.load(report)?;
        match job(&mut load, &mut tell) {
            Ok(result) => {
                drop(load);
                self.update_index(&mut tell);
                Ok(result)
            }
            Err(error) => {
                if self.is_new && self.catalogue.sequence().is_ok_and(|last| last == 0) {
                    // The lock is still held, so no other writer has begun.
                    _ = std::fs::remove_dir_all(self.folder());
                }
                let counts = load.counts();
                let has_begun = counts != Counts::default();
                Err(if has_begun {
                    Error::Stopped {
                        counts,
                        source: Box::new(error),
                    }
                } else {
                    error
                })
            }
        }
    }

    /// Brings the query index up to date, so that the next query need not. What has been stored is
    /// safe if that fails.
    fn update_index(&self, progress: &mut dyn FnMut(Progress)) {
        if self.temporary.is_none()
            && let Err(error) = Index::of(&self.catalogue).update(&self.catalogue, progress)
        {
            let cause = std::error::Error::source(&error)
                .map(|cause| format!(": {cause}"))
                .unwrap_or_default();
            progress(Progress::Notice(format!(
                "{error}{cause}; the next query brings it up to date"
            )));
        }
    }
}

/// Checks the records inside a SPARQL endpoint, each a named graph, so that only findings leave it.
/// With `graphs`, only those whose names start so are reported.
///
/// # Errors
///
/// If the checker would choose a profile for each record, or the store fails or cuts a result short.
pub fn check_endpoint(
    remote: &mut Remote,
    checker: &Checker,
    graphs: Option<&str>,
    mut progress: impl FnMut(Progress),
) -> Result<Vec<CheckedRecord>, Error> {
    let shapes = checker.shape_sets();
    let may_use = |profile: Profile| {
        shapes
            .iter()
            .any(|set| std::ptr::eq(*set, profile.shapes()))
    };
    if may_use(Profile::Srap2022) && may_use(Profile::Srap2025) {
        return Err(OptionsError::NoProfile.into());
    }
    let profile = shapes.first().map(|set| set.name()).unwrap_or_default();
    let records = remote.check(checker, graphs, &mut progress)?.into_iter();
    Ok(records
        .map(|(id, findings)| CheckedRecord {
            id,
            profile: profile.to_owned(),
            findings,
            fields: Vec::new(),
        })
        .collect())
}

/// Whether an input is the address of an OAI-PMH provider, and not a path.
pub fn is_address(input: &str) -> bool {
    let scheme = input.split_once("://").map(|(scheme, _)| scheme);
    scheme.is_some_and(|scheme| ["http", "https"].contains(&scheme.to_ascii_lowercase().as_str()))
}
