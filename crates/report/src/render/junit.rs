//! JUnit XML, with a test case for each record.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::io::{self, BufWriter, Seek, Write};

use maud::html;
use offprint_model::{Finding, Severity};
use tempfile::SpooledTempFile;

use super::{Batch, Render, full_message};
use crate::Options;
use crate::totals::Tally;
use crate::words::visible;

/// The bytes of test cases that are kept in memory before they go to a temporary file.
const IN_MEMORY: usize = 4 << 20;

pub(super) struct Junit {
    fail_on: Severity,
    /// The counts stand before the cases, so the cases wait here.
    cases: BufWriter<SpooledTempFile>,
    /// How often each name has been asked for, by its hash.
    names: HashMap<u64, u32>,
    tests: u64,
    failures: u64,
}

impl Junit {
    pub(super) fn new(options: &Options) -> Self {
        let cases = BufWriter::new(SpooledTempFile::new(IN_MEMORY));
        Self {
            fail_on: options.fail_on,
            cases,
            names: HashMap::new(),
            tests: 0,
            failures: 0,
        }
    }

    /// The name, with a number if an earlier case has it. Servers show only one case of a name.
    fn distinct(&mut self, mut name: String) -> String {
        loop {
            let hash = self.names.hasher().hash_one(&name);
            let count = self.names.entry(hash).or_default();
            *count += 1;
            if *count == 1 {
                return name;
            }
            name = format!("{name} ({count})");
        }
    }
}

impl Render for Junit {
    fn batch(&mut self, _: &mut dyn Write, batch: &Batch<'_>) -> io::Result<()> {
        let (failing, others): (Vec<_>, Vec<_>) = batch
            .findings
            .iter()
            .partition(|finding| finding.severity >= self.fail_on);
        let file = batch
            .findings
            .iter()
            .find_map(|f| Some(&*f.location.as_ref()?.file));
        let name = self.distinct(visible(batch.record.or(file).unwrap_or("input")).into_owned());
        let class = visible(batch.profile.unwrap_or("input"));
        self.tests += 1;
        self.failures += u64::from(!failing.is_empty());
        let case = html! {
            testcase name=(name) classname={ "offprint." (class) } time="0" {
                @if let Some(first) = failing.first() {
                    failure type=(visible(&first.rule)) message=(visible(&first.message)) {
                        (lines(&failing))
                    }
                }
                @if !others.is_empty() { system-out { (lines(&others)) } }
            }
        };
        writeln!(self.cases, "    {}", case.0)
    }

    fn finish(&mut self, out: &mut dyn Write, _: &Tally) -> io::Result<()> {
        let Self {
            tests, failures, ..
        } = self;
        let counts = format!(r#"name="offprint" tests="{tests}" failures="{failures}" errors="0""#);
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            out,
            "<testsuites {counts}>\n  <testsuite {counts} skipped=\"0\" time=\"0\">"
        )?;
        self.cases.rewind()?;
        io::copy(self.cases.get_mut(), out)?;
        writeln!(out, "  </testsuite>\n</testsuites>")
    }
}

fn lines(findings: &[&Finding]) -> String {
    let mut text = String::new();
    for finding in findings {
        let place = finding
            .location
            .as_ref()
            .map(|at| format!("{}: ", at.in_words()))
            .unwrap_or_default();
        let entry = format!(
            "{place}{}[{}]: {}",
            finding.severity,
            finding.rule,
            full_message(finding)
        );
        for line in entry.lines() {
            text.push_str(&visible(line));
            text.push('\n');
        }
    }
    text
}
