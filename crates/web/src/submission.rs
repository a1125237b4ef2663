//! Checking and fixing a record that a visitor has sent. It is read from memory, and not kept.

use std::io::{self, Cursor, Read};

use offprint_check::{CheckError, Checker, Profile};
use offprint_model::{Applicability, Entry, Finding, Severity, Source};
use offprint_syntax::{Document, Format, Patch};
use zip::ZipArchive;

/// The pieces that are checked between two looks at the clock.
const BATCH: usize = 16;
/// The findings that are kept to be shown. All are counted.
const FINDINGS: usize = 500;
/// What a workbook may hold when it is unpacked.
const UNPACKED_BYTES: u64 = 16 << 20;

/// What a visitor has pasted or uploaded.
pub(crate) struct Submission {
    /// The name of the file, unless the text was pasted.
    pub(crate) file: Option<String>,
    bytes: Vec<u8>,
    /// The profile that was chosen, if one was.
    pub(crate) profile: Option<Profile>,
}

/// Why a submission has no report.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Unchecked {
    #[error(
        "This page reads text files and xlsx workbooks. Unpack an archive first, and save any other table as xlsx or CSV."
    )]
    Packed,
    #[error("The workbook holds more than {} MiB when it is unpacked. Check fewer rows at a time.", UNPACKED_BYTES >> 20)]
    Large,
    #[error("the check was stopped")]
    Stopped,
    #[error(transparent)]
    Check(#[from] CheckError),
    #[error("cannot write the fixed file")]
    Fix(#[from] io::Error),
}

/// What was found in a submission.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) records: u64,
    /// The names of the profiles that they were checked against.
    pub(crate) profiles: Vec<String>,
    /// The first findings, in the order of the text.
    pub(crate) findings: Vec<Finding>,
    pub(crate) found: Tally,
    /// The text that their lines count in. A workbook has none.
    pub(crate) source: Option<Source>,
    /// Whether a file in this format can be fixed at all.
    pub(crate) is_fixable: bool,
    /// The file with the safe fixes, if there are any.
    pub(crate) fixed: Option<Vec<u8>>,
    /// The findings that the fixed file has.
    pub(crate) left: Tally,
}

/// How many findings there are of each severity.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) errors: u64,
    pub(crate) warnings: u64,
    pub(crate) notes: u64,
}

impl Tally {
    pub(crate) fn total(self) -> u64 {
        self.errors + self.warnings + self.notes
    }

    fn add(&mut self, findings: &[Finding]) {
        for finding in findings {
            match finding.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
                Severity::Note => self.notes += 1,
            }
        }
    }
}

impl Submission {
    pub(crate) fn uploaded(path: &str, bytes: Vec<u8>) -> Self {
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
        Self {
            file: Some(name.to_owned()),
            bytes,
            profile: None,
        }
    }

    /// A browser sends a text field in UTF-8 and with CRLF, whatever the text once was. A
    /// byte-order mark overrules an XML declaration that names another encoding.
    pub(crate) fn pasted(text: &str) -> Self {
        let mut text = text.replace("\r\n", "\n");
        let declaration = text
            .trim_start()
            .strip_prefix("<?xml")
            .and_then(|rest| rest.split_once('>'));
        let declaration = declaration.unwrap_or_default().0.to_ascii_lowercase();
        if declaration.contains("encoding") && !declaration.contains("utf-8") {
            text.insert(0, '\u{feff}');
        }
        Self {
            file: None,
            bytes: text.into_bytes(),
            profile: None,
        }
    }

    /// The text, if it was pasted.
    pub(crate) fn pasted_text(&self) -> Option<&str> {
        let text = str::from_utf8(&self.bytes)
            .ok()
            .filter(|_| self.file.is_none())?;
        Some(text.trim_start_matches('\u{feff}'))
    }

    /// Checks each record and makes the safe fixes, unless `is_stopped` comes true first.
    pub(crate) fn check(&self, is_stopped: impl Fn() -> bool) -> Result<Report, Unchecked> {
        let is_workbook = is_workbook(&self.bytes)?;
        let name = self.file.as_deref().unwrap_or("record");
        let format = is_workbook.then_some(Format::Xlsx);
        let open = || Document::open(name, self.bytes.as_slice(), format);
        let checker = self
            .profile
            .into_iter()
            .fold(Checker::new(), Checker::with_profile);
        let fixer = checker.fixer(Applicability::Safe);

        let document = open();
        let mut report = Report {
            is_fixable: document.format().is_some_and(Format::is_fixable),
            source: (!is_workbook).then(|| open().into_text()),
            ..Report::default()
        };
        let mut patch = Patch::default();
        let mut pieces = document.pieces().peekable();
        while pieces.peek().is_some() {
            if is_stopped() {
                return Err(Unchecked::Stopped);
            }
            let batch = pieces.by_ref().take(BATCH);
            if !report.is_fixable {
                report.add(
                    &checker,
                    batch.flat_map(offprint_syntax::Piece::read).collect(),
                )?;
                continue;
            }
            let mut before = Vec::new();
            let mut after = Vec::new();
            for fixed in offprint_syntax::fix(batch, &fixer)? {
                patch.append(fixed.patch);
                before.extend(fixed.before);
                after.extend(fixed.after);
            }
            report.add(&checker, before)?;
            report.left.add(&findings(&checker, after, |_| {})?);
        }
        if !patch.is_empty() {
            patch.apply(&mut self.bytes.as_slice(), report.fixed.insert(Vec::new()))?;
        }
        report
            .findings
            .sort_by_key(|finding| finding.location.as_ref().map(|at| (at.line, at.column)));
        Ok(report)
    }
}

impl Report {
    fn add(&mut self, checker: &Checker, entries: Vec<Entry>) -> Result<(), CheckError> {
        let findings = findings(checker, entries, |profile| {
            self.records += 1;
            if !self.profiles.contains(&profile) {
                self.profiles.push(profile);
            }
        })?;
        self.found.add(&findings);
        let room = FINDINGS - self.findings.len();
        self.findings.extend(findings.into_iter().take(room));
        Ok(())
    }
}

/// What is wrong in some entries. `each_profile` is given the profile of each record.
fn findings(
    checker: &Checker,
    entries: Vec<Entry>,
    mut each_profile: impl FnMut(String),
) -> Result<Vec<Finding>, CheckError> {
    let records: Vec<_> = entries.iter().filter_map(Entry::as_record).collect();
    let verdicts = checker.check_all(&records)?;
    let outside = entries.into_iter().filter_map(|entry| match entry {
        Entry::Finding(finding) => Some(finding),
        _ => None,
    });
    let mut findings: Vec<_> = outside.collect();
    for verdict in verdicts {
        each_profile(verdict.profile);
        findings.extend(verdict.findings);
    }
    Ok(findings)
}

/// Whether a file is xlsx. Any other that is packed is refused, since it may unpack to any size.
fn is_workbook(bytes: &[u8]) -> Result<bool, Unchecked> {
    const GZIP: &[u8] = b"\x1f\x8b";
    const OLD_OFFICE: &[u8] = b"\xd0\xcf\x11\xe0";
    if bytes.starts_with(GZIP) || bytes.starts_with(OLD_OFFICE) {
        return Err(Unchecked::Packed);
    }
    if !matches!(bytes, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..]) {
        return Ok(false);
    }
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(|_| Unchecked::Packed)?;
    if zip.by_name("xl/workbook.xml").is_err() {
        return Err(Unchecked::Packed);
    }
    // The sizes that a zip states need not be true.
    let mut room = UNPACKED_BYTES;
    for index in 0..zip.len() {
        let member = zip.by_index(index).map_err(|_| Unchecked::Packed)?;
        let size = io::copy(&mut member.take(room + 1), &mut io::sink());
        let size = size.map_err(|_| Unchecked::Packed)?;
        room = room.checked_sub(size).ok_or(Unchecked::Large)?;
    }
    Ok(true)
}
