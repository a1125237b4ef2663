//! What `load` and `harvest` share: the arguments on checking, and the summary.

use std::fmt::Write;
use std::path::Path;

use offprint::report::count;
use offprint::repository::{Counts, Intake};

use crate::cli::checker::CheckerArguments;
use crate::cli::console::say;
use crate::cli::output;

/// What happens to records on their way into a repository.
#[derive(clap::Args)]
#[command(next_help_heading = "Checking")]
pub(crate) struct IntakeArguments {
    #[command(flatten)]
    checker: CheckerArguments,

    /// Apply the safe fixes before a record is checked and stored
    #[arg(long)]
    fix: bool,

    /// Refuse a record that has an error, and do not store it with its findings
    #[arg(long)]
    require_valid: bool,
}

impl IntakeArguments {
    pub(crate) fn intake(&self) -> anyhow::Result<Intake> {
        let mut intake = Intake::default();
        intake.checker = self.checker.checker_of_single_records()?;
        intake.fix = self.fix;
        intake.require_valid = self.require_valid;
        Ok(intake)
    }

    /// Says what was stored in the repository in `folder`.
    pub(crate) fn summarise(&self, counts: Counts, folder: &Path) -> std::io::Result<()> {
        output::print(counts)?;
        if counts.fixed > 0 {
            say(format_args!("{} fixed", count(counts.fixed, "record")));
        }
        if counts.invalid > 0 {
            let records = count(counts.invalid, "record");
            say(format_args!(
                "{records} stored with errors; `{}` shows them",
                self.check_command(folder)
            ));
        }
        Ok(())
    }

    fn check_command(&self, folder: &Path) -> String {
        let mut command = format!("offprint check --repo {}", folder.display());
        if let Some(name) = &self.checker.profile {
            _ = write!(command, " --profile {name}");
        }
        for file in &self.checker.shapes {
            _ = write!(command, " --shapes {}", file.display());
        }
        command
    }
}
