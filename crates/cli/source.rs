//! Where records come from.

use std::fmt::Write;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::Context;
use offprint_input::{Format, Inputs};
use offprint_model::{Entry, Finding, Severity};

use crate::messages::progress_bar;
use crate::repository::{self, Folder};
use crate::{Status, guard, output};

/// How many batches are held back while it is unknown whether there is any record.
const MOST_HELD: usize = 16;
/// How many reasons are given for there being no record.
const MOST_REASONS: usize = 5;

#[derive(clap::Args)]
pub(crate) struct Files {
    /// Files, folders, zips or .gz files; - is standard input
    #[arg(value_name = "INPUT", required = true)]
    paths: Vec<PathBuf>,

    /// The format of the input, if its content should not decide: xml, dctext, csv, tsv, xlsx, json,
    /// turtle, ntriples, nquads, trig, rdfxml or jsonld
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
}

impl Files {
    pub(crate) fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    pub(crate) fn inputs(&self) -> Inputs {
        Inputs::paths(&self.paths).with_format(self.from)
    }

    /// Fails before anything is made or overwritten for the sake of an input that is not there.
    pub(crate) fn must_exist(&self) -> anyhow::Result<()> {
        for path in self.paths.iter().filter(|path| *path != Path::new("-")) {
            path.metadata()
                .with_context(|| format!("cannot read {}", path.display()))?;
        }
        Ok(())
    }

    fn must_be_no_repository(&self) -> anyhow::Result<()> {
        match self
            .paths
            .iter()
            .find(|path| path.is_dir() && offprint_repo::Catalogue::open(path).is_ok())
        {
            Some(path) => {
                anyhow::bail!(
                    "{0} is a repository; read it with --repo {0}",
                    path.display()
                )
            }
            None => Ok(()),
        }
    }

    /// Fails if what is written to `output` could destroy an input, or be read as one.
    pub(crate) fn must_lie_outside(&self, output: &Path) -> anyhow::Result<()> {
        self.must_exist()?;
        guard::must_lie_outside(&self.paths, output)
    }
}

/// Files, or a repository.
#[derive(clap::Args)]
#[command(mut_arg("paths", |paths| paths.required(false).required_unless_present("repo")))]
pub(crate) struct Source {
    #[command(flatten)]
    pub(crate) files: Files,

    /// Read the records of this repository, in place of files
    #[arg(long, value_name = "DIR", conflicts_with_all = ["paths", "from"])]
    repo: Option<PathBuf>,
}

impl Source {
    pub(crate) fn repo(&self) -> Option<&Path> {
        self.repo.as_deref()
    }

    /// Passes batches of entries to `map` on all cores, and its results to `sink` in input order.
    pub(crate) fn for_each_batch<R: Send>(
        &self,
        map: impl Fn(Vec<Entry>) -> R + Sync,
        sink: impl FnMut(R) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        self.for_each_batch_with(false, map, sink)
    }

    /// As [`Source::for_each_batch`]. With `graphs`, RDF files come as they are written.
    pub(crate) fn for_each_batch_with<R: Send>(
        &self,
        graphs: bool,
        map: impl Fn(Vec<Entry>) -> R + Sync,
        sink: impl FnMut(R) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        self.files.must_be_no_repository()?;
        match self.repo() {
            Some(folder) => repository::for_each_batch(folder, map, sink),
            None => for_each_batch(self.files.inputs().keeping_graphs(graphs), map, sink),
        }
    }

    /// The repository, or a temporary one that the files are loaded into, with how that went.
    pub(crate) fn repository(&self) -> anyhow::Result<(Folder, Status)> {
        self.files.must_be_no_repository()?;
        match self.repo() {
            Some(folder) => Ok((Folder::existing(folder)?, Status::Success)),
            None => Folder::temporary(&self.files),
        }
    }

    /// As [`output::open`], once it is sure that the source exists and is not overwritten.
    pub(crate) fn output(&self, path: Option<&Path>) -> anyhow::Result<Box<dyn io::Write + Send>> {
        path.map(|path| self.must_lie_outside(path)).transpose()?;
        output::open(path)
    }

    /// As [`Files::must_lie_outside`]. It fails too if the repository is not there.
    pub(crate) fn must_lie_outside(&self, output: &Path) -> anyhow::Result<()> {
        self.repo().map(Folder::existing).transpose()?;
        guard::must_lie_outside(&self.repo, output)?;
        self.files.must_lie_outside(output)
    }
}

/// As [`Inputs::for_each_batch`], with progress on a terminal. If no input holds a record, not even
/// a damaged one, `sink` gets nothing and the error says why.
pub(crate) fn for_each_batch<R: Send>(
    inputs: Inputs,
    map: impl Fn(Vec<Entry>) -> R + Sync,
    mut sink: impl FnMut(R) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let progress = progress_bar();
    let (mut held, mut reasons, mut has_records) = (Vec::new(), Vec::new(), false);
    let map = |entries: Vec<Entry>| {
        let records = entries
            .iter()
            .filter(|entry| !matches!(entry, Entry::Finding(_)))
            .count();
        let why_none: Option<Vec<Finding>> = entries.iter().map(reason_for_no_record).collect();
        (records, why_none, map(entries))
    };
    inputs.for_each_batch(map, |(records, why_none, result)| {
        match why_none {
            Some(more) if reasons.len() <= MOST_REASONS => reasons.extend(more),
            Some(_) => {}
            None => has_records = true,
        }
        held.push(result);
        if has_records || held.len() > MOST_HELD {
            progress.suspend(|| held.drain(..).try_for_each(&mut sink))?;
        }
        progress.inc(records as u64);
        anyhow::Ok(())
    })?;
    anyhow::ensure!(has_records, no_record(&reasons));
    Ok(())
}

/// The finding, if it says that there is no record, and not that one is damaged.
fn reason_for_no_record(entry: &Entry) -> Option<Finding> {
    let Entry::Finding(finding) = entry else {
        return None;
    };
    let is_reason = finding.severity < Severity::Error
        || matches!(
            finding.rule.as_str(),
            "syntax/unsupported-format" | "syntax/oai-error"
        );
    is_reason.then(|| finding.clone())
}

fn no_record(reasons: &[Finding]) -> String {
    let mut message = "no record in any input".to_owned();
    let mut last = None;
    for finding in reasons.iter().take(MOST_REASONS) {
        if last.replace(&finding.message) == Some(&finding.message) {
            continue;
        }
        let place = finding
            .location
            .as_ref()
            .map(|place| format!("{place}: "))
            .unwrap_or_default();
        _ = write!(message, "\n  {place}{} [{}]", finding.message, finding.rule);
        if let Some(help) = &finding.help {
            _ = write!(message, "\n    help: {help}");
        }
    }
    message
}
