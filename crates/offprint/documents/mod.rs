//! Many files in memory, each with a result of its own.

mod together;

use std::error::Error as _;
use std::num::NonZero;

use offprint_check::Checker;
use offprint_input::{Format, Inputs};
use offprint_model::{Entry, Finding, Location, Progress, Severity, catch_panic};
use offprint_rdf::Resolver;
use offprint_syntax::Losses;
use offprint_work::{Cancelled, Control};

use crate::check::{Checked, check_source};
use crate::convert::Convert;
use crate::error::{Error, OptionsError};
use crate::fix::Fix;
use crate::rules::NOT_EDITABLE;
use crate::source::Source;

/// Documents up to this size share a batch of records with their neighbours.
const SMALL: usize = 64 << 10;
/// Such a batch ends at this many documents or bytes, whichever comes first.
const DOCUMENTS: usize = 200;
const BYTES: usize = 1 << 20;
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// One record or a whole file, such as the cell of a table of harvests.
#[derive(Clone, Debug)]
pub struct Document {
    name: String,
    bytes: Vec<u8>,
    /// Whether a byte-order mark has been put before its text.
    is_marked: bool,
}

impl Document {
    /// A file in any encoding, which may be a zip or a gzip. Findings call it `name`.
    pub fn bytes(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self {
            name: name.into(),
            bytes,
            is_marked: false,
        }
    }

    /// A file that has been decoded, so that the encoding in its XML declaration no longer holds.
    pub fn text(name: impl Into<String>, text: String) -> Self {
        let is_marked = declares_other_encoding(&text);
        let text = if is_marked {
            format!("{BYTE_ORDER_MARK}{text}")
        } else {
            text
        };
        Self {
            is_marked,
            ..Self::bytes(name, text.into_bytes())
        }
    }

    /// Its content, in a form whose encoding Offprint's readers find.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Takes from this document, or from a fixed copy of it, what [`Document::text`] has added.
    fn unmarked(&self, mut content: Vec<u8>) -> Vec<u8> {
        if self.is_marked && content.starts_with(BYTE_ORDER_MARK.as_bytes()) {
            content.drain(..BYTE_ORDER_MARK.len());
        }
        content
    }

    /// What [`Documents::fix`] gives for it, if fixing has made this of it.
    fn fixed(&self, content: Vec<u8>, findings: Vec<Finding>) -> FixedDocument {
        FixedDocument {
            is_changed: content != self.bytes,
            content: self.unmarked(content),
            findings,
        }
    }
}

/// Whether a text starts with an XML declaration of another encoding than UTF-8.
fn declares_other_encoding(text: &str) -> bool {
    let rest = text.trim_ascii_start().strip_prefix("<?xml");
    let declaration = rest.and_then(|rest| Some(rest.split_once('>')?.0.to_ascii_lowercase()));
    declaration.is_some_and(|text| text.contains("encoding") && !text.contains("utf-8"))
}

impl From<Document> for Inputs {
    fn from(document: Document) -> Self {
        Self::bytes(document.name, document.bytes)
    }
}

/// A document after its fixes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FixedDocument {
    /// Its content, which is the original if it could not be fixed.
    pub content: Vec<u8>,
    /// Whether that differs from the original.
    pub is_changed: bool,
    /// What could not be read, or why it cannot be edited.
    pub findings: Vec<Finding>,
}

/// A document in another syntax.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ConvertedDocument {
    /// What was written, unless nothing in the document could be read.
    pub content: Option<Vec<u8>>,
    /// How many records were written.
    pub records: u64,
    /// What the profile or the syntax had no room for.
    pub losses: Losses,
    /// What was wrong in reading and in writing.
    pub findings: Vec<Finding>,
}

/// Documents that are independent of each other. What is wrong with one becomes its findings, and
/// is never an error. Small ones are worked on together, which is several times as fast.
///
/// ```
/// use offprint::{Checker, Document, Documents};
///
/// let table = Document::text("export.csv", "dc.title,dc.date\nOn tides,May 2004\n".into());
/// let junk = Document::bytes("junk", vec![0, 1, 2]);
/// let findings = Documents::new(vec![table, junk]).check(&Checker::new())?;
/// assert!(findings[0].iter().any(|finding| finding.rule == "dc/invalid-date"));
/// assert_eq!(findings[1][0].rule, "syntax/unsupported-format");
/// # Ok::<(), offprint::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Documents {
    list: Vec<Document>,
    format: Option<Format>,
    resolver: Resolver,
}

impl Documents {
    /// These documents. Results come in their order.
    pub fn new(list: Vec<Document>) -> Self {
        Self {
            list,
            format: None,
            resolver: Resolver::new(),
        }
    }

    /// As [`Inputs::with_format`].
    pub fn with_format(self, format: Option<Format>) -> Self {
        Self { format, ..self }
    }

    /// As [`Inputs::with_resolver`].
    pub fn with_resolver(self, resolver: Resolver) -> Self {
        Self { resolver, ..self }
    }

    /// The findings of each document. What cannot be read is among them, even if its rule is ignored.
    ///
    /// # Errors
    ///
    /// If the checker would merge its inputs, or the work is cancelled.
    pub fn check(&self, checker: &Checker) -> Result<Vec<Vec<Finding>>, Error> {
        if checker.merges_inputs() {
            return Err(OptionsError::MergeOfDocuments.into());
        }
        checker.lift_with(offprint_crosswalk::lift);
        let alone = |document: &Document| {
            let mut findings = Vec::new();
            let gather = |checked: Checked| {
                findings.extend(checked.into_findings());
                Ok(())
            };
            let source = self.inputs(document).into();
            check_source(
                source,
                checker,
                &|records| checker.check_all(records),
                gather,
                |_| {},
            )?;
            Ok(findings)
        };
        self.each(
            |group| self.check_together(group, checker),
            alone,
            |_, findings| findings,
        )
    }

    /// Each document with its fixes made.
    ///
    /// # Errors
    ///
    /// If the work is cancelled.
    pub fn fix(&self, fix: Fix<'_>) -> Result<Vec<FixedDocument>, Error> {
        let alone = |document: &Document| self.fix_alone(document, fix);
        let failed =
            |document: &Document, findings| document.fixed(document.bytes.clone(), findings);
        self.each(|group| self.fix_together(group, fix), alone, failed)
    }

    /// Each document as a whole file of the other syntax.
    ///
    /// # Errors
    ///
    /// If the options contradict each other, or the work is cancelled.
    pub fn convert(&self, convert: &Convert<'_>) -> Result<Vec<ConvertedDocument>, Error> {
        convert.check_options()?;
        let alone = |document: &Document| converted(convert, self.inputs(document).into());
        let failed = |_: &Document, findings| ConvertedDocument {
            findings,
            ..ConvertedDocument::default()
        };
        self.each(|group| self.convert_together(group, convert), alone, failed)
    }

    fn fix_alone(&self, document: &Document, fix: Fix<'_>) -> Result<FixedDocument, Error> {
        // Fixing would keep quiet about the rules that are ignored.
        let mut findings = Vec::new();
        let of_reader = |entries: Vec<Entry>| {
            findings.extend(entries.into_iter().filter_map(|entry| match entry {
                Entry::Finding(finding) if finding.severity > Severity::Note => Some(finding),
                _ => None,
            }));
            Ok::<_, Error>(())
        };
        self.inputs(document)
            .for_each_batch(|entries| entries, of_reader)?;

        let mut content = Vec::new();
        let mut has_skipped = false;
        // The only notices in fixing bytes are about what is skipped.
        let progress = |event| has_skipped |= matches!(event, Progress::Notice(_));
        match fix.write(self.inputs(document), &mut content, progress) {
            Ok(_) if !content.is_empty() => {}
            Err(error) if findings.is_empty() && !matches!(error, Error::NothingEditable) => {
                return Err(error);
            }
            _ => content.clone_from(&document.bytes),
        }
        if has_skipped {
            let finding = NOT_EDITABLE.finding("ods, xls, JSON and RDF are not edited");
            findings.push(finding.at(Location::file(&*document.name)));
        }
        Ok(document.fixed(content, findings))
    }

    fn inputs(&self, document: &Document) -> Inputs {
        Inputs::from(document.clone())
            .with_format(self.format)
            .with_resolver(self.resolver.clone())
    }

    /// The result of each document: from `together`, else from `alone`, else from `failed`.
    fn each<R: Send>(
        &self,
        together: impl Fn(&[Document]) -> Result<Vec<Option<R>>, Error> + Sync,
        alone: impl Fn(&Document) -> Result<R, Error> + Sync,
        failed: impl Fn(&Document, Vec<Finding>) -> R + Sync,
    ) -> Result<Vec<R>, Error> {
        let one = |document: &Document| match catch_panic(|| alone(document)) {
            Ok(Ok(result)) => result,
            Ok(Err(error)) => failed(document, findings_of(&error, document)),
            Err(panic) => {
                let finding = panic.finding("working on this file");
                failed(document, vec![finding.at(Location::file(&*document.name))])
            }
        };
        let of_group = |group: &[Document]| -> Vec<R> {
            let shared = (group.len() > 1).then(|| catch_panic(|| together(group)));
            let shared = shared.and_then(|outcome| outcome.ok()?.ok());
            let mut shared = shared.unwrap_or_default().into_iter();
            let result = |document| shared.next().flatten().unwrap_or_else(|| one(document));
            group.iter().map(result).collect()
        };
        // Each group has one thread, so that no more are busy than the control allows.
        let serial = Control::current().with_threads(NonZero::<usize>::MIN);
        let mut results = Vec::with_capacity(self.list.len());
        let sink = |of_group| {
            results.extend(of_group);
            Control::proceed()
        };
        offprint_work::map_in_order::<_, _, Cancelled>(
            groups(&self.list),
            |group| {
                if Control::current().is_serial() {
                    of_group(group)
                } else {
                    serial.run(|| of_group(group))
                }
            },
            sink,
        )?;
        Ok(results)
    }
}

/// Runs of small documents, and each large one by itself.
fn groups(mut documents: &[Document]) -> impl Iterator<Item = &[Document]> {
    std::iter::from_fn(move || {
        let mut bytes = 0;
        let fits = |document: &&Document| {
            bytes += document.bytes.len();
            document.bytes.len() <= SMALL && bytes <= BYTES
        };
        let length = documents.iter().take(DOCUMENTS).take_while(fits).count();
        documents.split_off(..length.max(1))
    })
}

fn converted(convert: &Convert<'_>, source: Source) -> Result<ConvertedDocument, Error> {
    let mut content = Vec::new();
    let mut findings = Vec::new();
    let converted = convert.write(source, &mut content, |event| {
        if let Progress::Finding(finding) = event {
            findings.push(*finding);
        }
    })?;
    let is_unread = converted.records == 0 && converted.errors > 0;
    Ok(ConvertedDocument {
        content: (!is_unread).then_some(content),
        records: converted.records,
        losses: converted.losses,
        findings,
    })
}

fn findings_of(error: &Error, document: &Document) -> Vec<Finding> {
    if !error.findings().is_empty() {
        return error.findings().to_vec();
    }
    let reason = match (error, error.source()) {
        (Error::NoRecord(_), _) => "it holds no record".to_owned(),
        (_, Some(cause)) => format!("{error}: {cause}"),
        (_, None) => error.to_string(),
    };
    let mut finding = offprint_syntax::unreadable(&document.name, &reason);
    finding.message = reason;
    vec![finding]
}
