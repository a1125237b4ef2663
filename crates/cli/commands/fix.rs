//! `offprint fix`.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::PathBuf;

use offprint::report::count;
use offprint::{Applicability, FixReport, Severity};

use crate::cli::checker::CheckerArguments;
use crate::cli::console::{Console, say};
use crate::cli::output;
use crate::cli::source::FileArguments;
use crate::cli::status::Status;

/// Fix XML, DC-Text and tables, changing only the bytes that must change
#[derive(clap::Args)]
pub(crate) struct Fix {
    #[command(flatten)]
    files: FileArguments,

    #[command(flatten)]
    checker: CheckerArguments,

    /// Show the changes, and write nothing
    #[arg(long, conflicts_with = "output")]
    diff: bool,

    /// Make the good guesses too, which a person should look at
    #[arg(long = "unsafe")]
    is_unsafe: bool,

    /// Write the files to this folder and leave the originals. This is how a zip is fixed
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Fix {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let checker = self.checker.checker_of_single_records()?;
        let limit = if self.is_unsafe {
            Applicability::Unsafe
        } else {
            Applicability::Safe
        };
        let fix = offprint::Fix::new(&checker)
            .with_limit(limit)
            .with_colour(output::is_coloured(None));
        let inputs = self.files.inputs()?;
        inputs.must_exist()?;
        let uses_stdout = self.diff || inputs.has_stream();

        let mut console = Console::new();
        let out = console.output(None)?;
        let progress = |event| console.show(event);
        let report = match &self.output {
            Some(folder) => fix.into_folder(inputs, folder, progress),
            None if self.diff => fix.diff(inputs, out, progress),
            None if inputs.has_stream() => fix.write(inputs, out, progress),
            None => fix.in_place(inputs, progress),
        };
        let status = console.finish();
        let report = report?;

        if uses_stdout {
            self.summarise(&report, &mut io::stderr())?;
        } else {
            self.summarise(&report, &mut io::stdout())?;
        }
        let has_errors = report.left(Severity::Error) > 0;
        let unwritten = report.unwritten.len();
        for file in report.unwritten {
            say(format_args!("{:#}", anyhow::Error::from(file)));
        }
        anyhow::ensure!(unwritten == 0, "{unwritten} of the files were not written");
        Ok(status.max(Status::failing_if(has_errors)))
    }

    fn summarise(&self, report: &FixReport, out: &mut dyn Write) -> io::Result<()> {
        let fixed = report.fixed.values().sum();
        let records = count(report.records, "record");
        if fixed == 0 && report.changed == 0 {
            writeln!(out, "Nothing to fix in {records}.")?;
        } else {
            let verb = if self.diff { "Would fix" } else { "Fixed" };
            writeln!(
                out,
                "{verb} {} in {} of {records}:",
                count(fixed, "finding"),
                report.changed
            )?;
        }
        let mut rules: Vec<_> = report.fixed.iter().collect();
        rules.sort_by_key(|(_, findings)| Reverse(**findings));
        for (rule, findings) in rules {
            writeln!(out, "{findings:>8}  {rule}")?;
        }

        let severities = [Severity::Error, Severity::Warning, Severity::Note];
        if severities.iter().any(|severity| report.left(*severity) > 0) {
            let left = severities.map(|severity| count(report.left(severity), severity.as_str()));
            writeln!(
                out,
                "Left: {}; `offprint check` shows them.",
                left.join(", ")
            )?;
        }
        let guesses = report.left_with_fix(Applicability::Unsafe);
        let mut not_applied = report.left_with_fix(Applicability::Safe);
        if self.is_unsafe {
            not_applied += guesses;
        } else if guesses > 0 {
            writeln!(out, "--unsafe makes a good guess at {guesses} of them.")?;
        }
        if not_applied > 0 {
            let reason = "its syntax has no room for the fix, or the fix would add an error";
            writeln!(
                out,
                "{} with a fix stayed: {reason}.",
                count(not_applied, "finding")
            )?;
        }
        Ok(())
    }
}
