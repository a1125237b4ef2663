//! `offprint fix`.

#[cfg(unix)]
mod attributes;
mod destination;
mod diff;
mod tally;

use std::io::{self, Cursor, Write};
use std::path::PathBuf;

use anyhow::Context;
use offprint_input::{Change, FixedFile, Skip};
use offprint_model::Applicability;

use self::destination::Destination;
use self::tally::Tally;
use crate::checker::Against;
use crate::messages::{Troubles, progress_bar, say};
use crate::source::Files;
use crate::{Status, output};

/// Fix XML and DC-Text files, changing only the bytes that must change
#[derive(clap::Args)]
pub(crate) struct Fix {
    #[command(flatten)]
    files: Files,

    #[command(flatten)]
    against: Against,

    /// Show the changes, and write nothing
    #[arg(long, conflicts_with = "output")]
    diff: bool,

    /// Make the good guesses too, which a person should look at
    #[arg(long = "unsafe")]
    guesses: bool,

    /// Write the files to this folder and leave the originals. This is how a zip is fixed
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

/// How the files fared.
#[derive(Default)]
struct Counts {
    read: u64,
    skipped: u64,
    unwritten: u64,
}

impl Fix {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let checker = self.against.checker()?;
        let limit = if self.guesses {
            Applicability::Unsafe
        } else {
            Applicability::Safe
        };
        let destination = Destination::new(&self.files, self.output.as_deref())?;
        let (mut tally, mut counts) = (Tally::default(), Counts::default());
        let (mut troubles, progress) = (Troubles::default(), progress_bar());
        let mut out = output::open(None)?;
        self.files.inputs().fix(
            &checker.fixer(limit),
            self.diff || self.output.is_some() || destination.is_pipe(),
            |before, after| Tally::of(&checker, &before, &after),
            |change| {
                match change {
                    Change::Batch(batch) => {
                        let (batch, unread) = batch?;
                        progress.suspend(|| troubles.tell(&unread));
                        progress.inc(batch.records);
                        tally.add(batch);
                    }
                    Change::File(file) => {
                        progress
                            .suspend(|| self.file(&file, &destination, &mut out, &mut counts))?;
                    }
                    Change::Skipped(name, why) => {
                        counts.skipped += 1;
                        progress.suspend(|| say(format_args!("{name}: skipped: {}", advice(why))));
                    }
                    _ => {}
                }
                anyhow::Ok(())
            },
        )?;
        progress.finish_and_clear();
        let status = troubles.finish();
        if tally.records == 0 && (status == Status::Success || counts.read == 0) {
            anyhow::bail!("no input holds a record that `fix` can edit");
        }
        out.flush()?;
        if self.diff || destination.is_pipe() {
            out = Box::new(io::stderr());
        }
        tally.write(&mut out, self.diff, limit)?;
        out.flush()?;
        anyhow::ensure!(
            counts.unwritten == 0,
            "{} of the files were not written",
            counts.unwritten
        );
        Ok(if tally.has_errors() {
            Status::Failure
        } else {
            status
        })
    }

    fn file(
        &self,
        file: &FixedFile,
        destination: &Destination,
        out: &mut dyn Write,
        counts: &mut Counts,
    ) -> anyhow::Result<()> {
        counts.read += 1;
        let name = file.name();
        if self.diff {
            let colour = output::is_coloured(None);
            let show =
                |name: &str, text: &str, patch: &_| diff::write(out, name, text, patch, colour);
            if file.is_changed() {
                file.for_each_change(show)
                    .with_context(|| format!("cannot show {name}"))?;
            }
        } else if let Some(path) = file.path() {
            match destination.write(file, path) {
                Ok(_) if !file.is_changed() => {}
                Ok(written) => {
                    let line = format!("fixed {}", written.display());
                    writeln!(out, "{}", line.replace(char::is_control, " "))?;
                    if file.is_bag() {
                        say(format_args!(
                            "{name}: the bag's checksums are those of the old file; bag it again"
                        ));
                    }
                }
                Err(error) => {
                    counts.unwritten += 1;
                    say(format_args!("{name}: not written: {error:#}"));
                }
            }
        } else {
            let mut fixed = Cursor::new(Vec::new());
            file.write(&mut fixed)?;
            out.write_all(fixed.get_ref())?;
        }
        Ok(out.flush()?)
    }
}

fn advice(why: Skip) -> &'static str {
    match why {
        Skip::Zip => "a zip is not changed in place; -o DIR writes a fixed copy",
        _ => {
            "tables, JSON and RDF are not edited; `offprint convert --fix` fixes their records on the way to another syntax"
        }
    }
}
