//! Writing records in another syntax or under another profile.

mod format;
mod resources;
mod schema_org;
mod target;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use offprint_check::Checker;
use offprint_crosswalk::Crosswalk;
use offprint_model::{Applicability, Entry, Finding, Progress, Record, guard_record};
use offprint_rdf::{Mapping, RdfSyntax};
use offprint_syntax::{Losses, Writer};

pub use self::format::{OutputFormat, TargetProfile, UnknownOutputFormat};
use self::target::{Destination, RecordFiles, Target};
use crate::error::{Error, OptionsError};
use crate::source::{Source, records_and_findings, tell};

/// A conversion: optional fixes, then an optional crosswalk, then a syntax.
///
/// ```
/// use offprint::{Convert, Inputs, TargetProfile};
///
/// let mut json = Vec::new();
/// Convert::to("jsonld".parse()?)
///     .with_profile(TargetProfile::SchemaOrg)
///     .write(Inputs::paths(["examples/article.xml"]), &mut json, |_| {})?;
/// assert!(String::from_utf8(json)?.contains("ScholarlyArticle"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Convert<'a> {
    format: OutputFormat,
    profile: Option<TargetProfile>,
    with_copies: bool,
    mapping: Option<Mapping>,
    fixes: Option<(&'a Checker, Applicability)>,
}

/// What a conversion did.
#[derive(Debug)]
#[non_exhaustive]
pub struct Converted {
    /// The syntax that was written.
    pub format: OutputFormat,
    /// The profile that the records were carried into.
    pub profile: Option<TargetProfile>,
    /// How many records were written.
    pub records: u64,
    /// How many fixes were applied.
    pub fixes: u64,
    /// The errors in reading and in writing, each of which was told as a [`Progress::Finding`].
    pub errors: u64,
    /// What the profile or the syntax had no room for.
    pub losses: Losses,
    /// For each element that the format demands, how many records have nothing for it.
    pub missing: BTreeMap<&'static str, u64>,
}

/// A batch of records, ready to be written.
struct RenderedBatch<R> {
    records: Vec<(String, R)>,
    findings: Vec<Finding>,
    fixes: u64,
    losses: Losses,
    missing: Vec<&'static str>,
}

impl<'a> Convert<'a> {
    /// A conversion to this syntax. `oai-dc` implies Simple DC.
    pub fn to(format: OutputFormat) -> Self {
        let is_simple = format == OutputFormat::Records(Writer::OaiDc);
        let profile = is_simple.then_some(TargetProfile::SimpleDc);
        Self {
            format,
            profile,
            with_copies: false,
            mapping: None,
            fixes: None,
        }
    }

    /// Describes each record under another profile.
    pub fn with_profile(self, profile: TargetProfile) -> Self {
        Self {
            profile: Some(profile),
            ..self
        }
    }

    /// In Simple DC, adds a record for each copy of a SWAP work.
    pub fn with_copies(self) -> Self {
        Self {
            with_copies: true,
            ..self
        }
    }

    /// In RDF, maps records in this way and not in the default one.
    pub fn with_mapping(self, mapping: Mapping) -> Self {
        Self {
            mapping: Some(mapping),
            ..self
        }
    }

    /// As [`Convert::with_mapping`], from the command's `--plain` and `--base`. With neither, nothing
    /// changes.
    ///
    /// # Errors
    ///
    /// If the base is no IRI.
    pub fn with_mapping_options(self, is_plain: bool, base: Option<&str>) -> Result<Self, Error> {
        let mut mapping = is_plain.then(|| Mapping::new().plain());
        if let Some(base) = base {
            mapping = Some(mapping.unwrap_or_default().with_base(base)?);
        }
        Ok(Self {
            mapping: mapping.or(self.mapping),
            ..self
        })
    }

    /// First applies the checker's fixes that are at least as sure as `limit`.
    pub fn with_fixes(self, checker: &'a Checker, limit: Applicability) -> Self {
        Self {
            fixes: Some((checker, limit)),
            ..self
        }
    }

    /// Makes sure that the options can work together. Writing does this too.
    ///
    /// # Errors
    ///
    /// If they cannot.
    pub fn check_options(&self) -> Result<(), OptionsError> {
        use OutputFormat::{Citations, Records, Resources};
        use TargetProfile::{SchemaOrg, SimpleDc};
        let has_mapping = self.mapping.is_some();
        Err(match (self.format, self.profile) {
            (Records(Writer::OaiDc), Some(other)) if other != SimpleDc => {
                OptionsError::NoSimpleDc(other.name())
            }
            (_, profile) if self.with_copies && profile != Some(SimpleDc) => OptionsError::Copies,
            (_, Some(SchemaOrg)) if has_mapping => OptionsError::MappingOfSchemaOrg,
            (Records(writer), Some(SchemaOrg)) if writer != Writer::Json => {
                OptionsError::SyntaxOfSchemaOrg(writer.to_string())
            }
            (Records(writer), _) if has_mapping => OptionsError::NoRdf(writer.to_string()),
            (format @ (Citations(_) | Resources(_)), Some(SchemaOrg)) => {
                OptionsError::SyntaxOfSchemaOrg(format.to_string())
            }
            (format @ (Citations(_) | Resources(_)), _) if has_mapping => {
                OptionsError::NoRdf(format.to_string())
            }
            _ => return Ok(()),
        })
    }

    /// Writes all records as one document.
    ///
    /// # Errors
    ///
    /// If the options contradict each other, the source cannot be opened or holds no record, or the
    /// output cannot be written.
    pub fn write(
        &self,
        source: impl Into<Source>,
        mut out: impl Write,
        mut progress: impl FnMut(Progress),
    ) -> Result<Converted, Error> {
        self.run(
            source.into(),
            Destination::Document(&mut out),
            &mut progress,
        )
    }

    /// Writes a file for each record into a folder. It is named by a hash of the record's identifier.
    ///
    /// # Errors
    ///
    /// As [`Convert::write`], or if the folder lies inside an input.
    pub fn write_files(
        &self,
        source: impl Into<Source>,
        folder: &Path,
        mut progress: impl FnMut(Progress),
    ) -> Result<Converted, Error> {
        let source = source.into();
        source.ensure_outside(folder)?;
        let files = RecordFiles::new(folder, self.written_format().extension());
        self.run(source, Destination::Files(files), &mut progress)
    }

    /// Applies the fixes, if there are any, and returns how many it made.
    pub(crate) fn fix<'e>(
        &self,
        entries: impl IntoIterator<Item = &'e mut Entry>,
    ) -> Result<u64, Error> {
        let Some((checker, limit)) = self.fixes else {
            return Ok(0);
        };
        let mut records: Vec<_> = entries
            .into_iter()
            .filter_map(Entry::as_record_mut)
            .collect();
        Ok(checker.fix_in_place(&mut records, limit)? as u64)
    }

    pub(crate) fn without_fixes(&self) -> Self {
        Self {
            fixes: None,
            ..self.clone()
        }
    }

    fn written_format(&self) -> OutputFormat {
        match (self.format, self.profile) {
            (OutputFormat::Records(_), Some(TargetProfile::SchemaOrg)) => {
                OutputFormat::Rdf(RdfSyntax::JsonLd)
            }
            (format, _) => format,
        }
    }

    fn run(
        &self,
        source: Source,
        destination: Destination<'_>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Converted, Error> {
        self.check_options()?;
        let is_schema_org = self.profile == Some(TargetProfile::SchemaOrg);
        let rdf =
            |syntax| offprint_rdf::Writer::new(syntax, self.mapping.clone().unwrap_or_default());
        match self.written_format() {
            OutputFormat::Rdf(RdfSyntax::JsonLd) if is_schema_org => {
                self.run_with(&schema_org::JsonLd, source, destination, progress)
            }
            OutputFormat::Rdf(syntax) if is_schema_org => self.run_with(
                &schema_org::Triples(rdf(syntax)),
                source,
                destination,
                progress,
            ),
            OutputFormat::Rdf(syntax) => self.run_with(&rdf(syntax), source, destination, progress),
            OutputFormat::Records(writer) => self.run_with(&writer, source, destination, progress),
            OutputFormat::Resources(format) => {
                self.run_with(&format, source, destination, progress)
            }
            OutputFormat::Citations(format) => {
                self.run_with(&format, source, destination, progress)
            }
        }
    }

    fn run_with<T: Target>(
        &self,
        target: &T,
        source: Source,
        destination: Destination<'_>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Converted, Error> {
        let mut converted = Converted {
            format: self.written_format(),
            profile: self.profile,
            records: 0,
            fixes: 0,
            errors: 0,
            losses: Losses::default(),
            missing: BTreeMap::new(),
        };
        let mut output = destination.open(target);
        let sink = |batch: Result<RenderedBatch<_>, Error>, progress: &mut dyn FnMut(Progress)| {
            let batch = batch?;
            converted.errors += tell(batch.findings, progress);
            converted.fixes += batch.fixes;
            converted.losses.merge(batch.losses);
            for element in batch.missing {
                *converted.missing.entry(element).or_default() += 1;
            }
            for (id, record) in batch.records {
                output.write(&id, record, &mut converted.losses)?;
                converted.records += 1;
            }
            Ok(())
        };
        source.for_each_batch(|entries| self.render(target, entries), sink, progress)?;
        converted.losses.merge(output.finish()?);
        Ok(converted)
    }

    fn render<T: Target>(
        &self,
        target: &T,
        mut entries: Vec<Entry>,
    ) -> Result<RenderedBatch<T::Rendered>, Error> {
        let mut losses = Losses::default();
        for _ in entries
            .iter()
            .filter(|entry| matches!(entry, Entry::Deleted(_)))
        {
            losses.add("", "records that are marked as deleted");
        }
        let fixes = self.fix(&mut entries)?;
        let (records, mut findings) = records_and_findings(entries);
        let mut rendered = Vec::with_capacity(records.len());
        for record in &records {
            let render = || self.render_record(target, record, &mut losses);
            match guard_record(record, "writing", render) {
                Ok(texts) => rendered.extend(texts),
                Err(finding) => findings.push(*finding),
            }
        }
        let mut missing = Vec::new();
        rendered.retain_mut(|(_, text)| {
            T::take_gaps(text).is_none_or(|gaps| {
                missing.extend(gaps.elements);
                findings.push(gaps.finding);
                gaps.is_writable
            })
        });
        Ok(RenderedBatch {
            missing,
            records: rendered,
            findings,
            fixes,
            losses,
        })
    }

    /// The identifier and the text of each record that one is carried into.
    fn render_record<T: Target>(
        &self,
        target: &T,
        record: &Record,
        losses: &mut Losses,
    ) -> Vec<(String, T::Rendered)> {
        let crosswalk = match self.profile {
            // schema.org is no description set, so its writer does the carrying.
            None | Some(TargetProfile::SchemaOrg) => {
                return vec![(record.id.clone(), target.render(record, losses))];
            }
            Some(TargetProfile::SimpleDc) if self.with_copies => Crosswalk::SimpleDcWithCopies,
            Some(TargetProfile::SimpleDc) => Crosswalk::SimpleDc,
            Some(TargetProfile::Srap2022) => Crosswalk::Srap2022,
            Some(TargetProfile::Srap2025) => Crosswalk::Srap2025,
            Some(TargetProfile::Swap) => Crosswalk::Swap,
        };
        let carried = crosswalk.apply(record, losses).into_iter();
        carried
            .map(|record| (record.id.clone(), target.render(&record, losses)))
            .collect()
    }
}
