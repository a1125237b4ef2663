//! What `convert` does to records between reading and writing them.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::ValueEnum;
use offprint_check::Checker;
use offprint_crosswalk::Crosswalk;
use offprint_model::{Applicability, Record};
use offprint_syntax::Losses;

use crate::checker::Against;
use crate::messages::say;

#[derive(clap::Args)]
#[command(
    mut_arg("profile", |arg| arg.requires("fix").help("With --fix, the profile to fix by [default: the one that each record's terms show]")),
    mut_arg("shapes", |arg| arg.requires("fix").help("With --fix, your own profile, as SHACL or as a DCTAP table")),
    mut_arg("ignore", |arg| arg.requires("fix").help("With --fix, leave the findings of this rule unfixed")),
)]
pub(crate) struct Transform {
    /// Describe each record under another profile
    #[arg(id = "as", long = "as", value_name = "PROFILE", ignore_case = true)]
    pub(crate) profile: Option<As>,

    /// In Simple DC, add a record for each copy of a SWAP work
    #[arg(long)]
    copies: bool,

    /// Apply the safe fixes on the way. The input is not changed
    #[arg(long)]
    fix: bool,

    /// With --fix, also apply the fixes that guess
    #[arg(long = "unsafe", requires = "fix")]
    guess: bool,

    #[command(flatten)]
    against: Against,

    #[arg(skip)]
    checker: Option<Checker>,

    #[arg(skip)]
    fixes: AtomicUsize,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum As {
    /// The fifteen Dublin Core elements
    SimpleDc,
    /// SRAP, as its text stood in 2022
    #[value(name = "srap-2022")]
    Srap2022,
    /// SRAP, as its table stood in 2025
    #[value(name = "srap-2025")]
    Srap2025,
    /// schema.org, for search engines
    SchemaOrg,
}

impl Transform {
    /// Fails on arguments that cannot work, before anything is written.
    pub(crate) fn prepare(&mut self, output: Option<&std::path::Path>) -> anyhow::Result<()> {
        self.against.must_lie_outside(output)?;
        anyhow::ensure!(
            !self.copies || self.profile == Some(As::SimpleDc),
            "--copies needs --as simple-dc"
        );
        self.checker = self.fix.then(|| self.against.checker()).transpose()?;
        Ok(())
    }

    /// Fixes a batch of records, and then carries it into the other profile.
    pub(crate) fn apply(
        &self,
        mut records: Vec<Record>,
        losses: &mut Losses,
    ) -> anyhow::Result<Vec<Record>> {
        if let Some(checker) = &self.checker {
            let limit = if self.guess {
                Applicability::Unsafe
            } else {
                Applicability::Safe
            };
            let fixes = checker.fix_in_place(&mut records.iter_mut().collect::<Vec<_>>(), limit)?;
            self.fixes.fetch_add(fixes, Ordering::Relaxed);
        }
        let crosswalk = match self.profile {
            // schema.org is no description set, so its writer does the carrying.
            None | Some(As::SchemaOrg) => return Ok(records),
            Some(As::SimpleDc) if self.copies => Crosswalk::SimpleDcWithCopies,
            Some(As::SimpleDc) => Crosswalk::SimpleDc,
            Some(As::Srap2022) => Crosswalk::Srap2022,
            Some(As::Srap2025) => Crosswalk::Srap2025,
        };
        Ok(records
            .iter()
            .flat_map(|record| crosswalk.apply(record, losses))
            .collect())
    }

    pub(crate) fn tell_fixes(&self) {
        match self.fixes.load(Ordering::Relaxed) {
            0 => {}
            1 => say(format_args!("applied 1 fix")),
            count => say(format_args!("applied {count} fixes")),
        }
    }
}

impl fmt::Display for As {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}
