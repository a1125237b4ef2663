//! What `load` and `harvest` share: checking records, storing them, and saying how that went.

use std::path::Path;

use offprint_repo::{Catalogue, Counts, Intake, Load};
use offprint_report::count;

use crate::Status;
use crate::checker::Against;
use crate::messages::{Troubles, say};
use crate::repository::{print, update_index};

/// What happens to records on their way into a repository.
#[derive(clap::Args)]
#[command(next_help_heading = "Checking")]
pub(crate) struct Admission {
    #[command(flatten)]
    against: Against,

    /// Apply the safe fixes before a record is checked and stored
    #[arg(long)]
    fix: bool,

    /// Refuse a record that has an error, and do not store it with its findings
    #[arg(long)]
    require_valid: bool,
}

impl Admission {
    /// Runs `job` as the writer of a repository, and says what was stored, also if the job fails.
    pub(crate) fn write(
        &self,
        folder: &Path,
        job: impl FnOnce(&mut Load<'_>, &Intake) -> anyhow::Result<()>,
    ) -> anyhow::Result<Status> {
        let mut intake = Intake::default();
        intake.checker = self.against.checker()?;
        (intake.fix, intake.require_valid) = (self.fix, self.require_valid);
        let is_new = !folder.exists();
        let (catalogue, mut troubles) = (Catalogue::create(folder)?, Troubles::default());
        let mut load = catalogue.load(|findings| troubles.tell(findings))?;
        let (outcome, counts) = (job(&mut load, &intake), load.counts());
        if is_new && outcome.is_err() && catalogue.sequence().is_ok_and(|last| last == 0) {
            // The lock is still held, so no other writer has begun.
            _ = std::fs::remove_dir_all(folder);
        }
        drop(load);
        let status = troubles.finish();
        if outcome.is_err() && counts != Counts::default() {
            say(format_args!(
                "stopped after {counts}; run the command again to go on"
            ));
        }
        outcome?;
        print(counts)?;
        if counts.fixed > 0 {
            say(format_args!("{} fixed", count(counts.fixed, "record")));
        }
        if counts.invalid > 0 {
            let (records, command) = (count(counts.invalid, "record"), self.check_command(folder));
            say(format_args!(
                "{records} stored with errors; `{command}` shows them"
            ));
        }
        update_index(&catalogue)?;
        Ok(status)
    }

    fn check_command(&self, folder: &Path) -> String {
        let profile = self
            .against
            .profile
            .iter()
            .map(|name| format!(" --profile {name}"));
        let shapes = self
            .against
            .shapes
            .iter()
            .map(|file| format!(" --shapes {}", file.display()));
        let options: String = profile.chain(shapes).collect();
        format!("offprint check --repo {}{options}", folder.display())
    }
}
