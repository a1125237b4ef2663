//! Checking records: the choice of shapes, and the findings that come of them.

mod cascade;
mod form;
mod ids;
pub(crate) mod result;
mod subject;
mod written;

use offprint_model::{Finding, Record, Rule, Span, Syntax};
use offprint_rdf::{Mapping, RecordGraph};
use offprint_shacl::{DatasetBuilder, ValidationError};

pub use self::subject::Site;
pub(crate) use self::subject::Subject;
use crate::fix::Fix;
use crate::{DataGraph, Profile, RuleSet, ShapeSet, quality};

/// The rules on the form of a record, which its graph cannot show. They hold under every profile.
pub const RULES: &[Rule] = &[
    ids::DANGLING,
    ids::DUPLICATE,
    form::EMPTY_DESCRIPTION,
    form::EMPTY_URI,
    ids::INVALID,
    form::LANGUAGE_TAG,
    form::INVALID_URI,
    form::LANGUAGE_AND_SCHEME,
    ids::MISPLACED,
    form::REPEATED,
];

/// Checks records against profiles, and fixes them.
///
/// ```
/// use offprint_model::{Description, DescriptionSet, Record, Statement};
/// use offprint_check::Checker;
///
/// let mut paper = Description::about("https://repo.example/12");
/// paper.statements.push(Statement::literal("http://purl.org/dc/terms/licence", "CC BY"));
/// let verdict = Checker::new().check(&Record::new(DescriptionSet::new(vec![paper]), None))?;
/// assert_eq!(verdict.profile, "dc");
/// assert!(verdict.findings.iter().any(|finding| finding.rule == "dc/unknown-term"));
/// # Ok::<(), offprint_check::CheckError>(())
/// ```
#[derive(Debug, Default)]
pub struct Checker {
    choice: Choice,
    shapes: Option<ShapeSet>,
    added: Vec<RuleSet>,
    ignored: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default)]
enum Choice {
    #[default]
    Detect,
    Srap,
    Fixed(Profile),
}

/// What a check found in one record.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The name of the profile that it was checked against.
    pub profile: String,
    /// The findings, those of its reader included, in the order of the source.
    pub findings: Vec<Finding>,
}

/// A query of the shapes could not be evaluated, or reported a failure.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct CheckError(#[from] ValidationError);

/// The built-in profile of a record, and its faults.
type Diagnosis = (Option<Profile>, Vec<Fault>);

/// A finding, with what fixing it takes.
pub(crate) struct Fault {
    pub(crate) finding: Finding,
    pub(crate) site: Option<Site>,
    pub(crate) span: Span,
    pub(crate) fix: Option<Fix>,
}

impl Checker {
    /// A checker that gives each record the profile that its terms show, and the quality rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks every record against this profile.
    #[must_use]
    pub fn with_profile(self, profile: Profile) -> Self {
        Self {
            choice: Choice::Fixed(profile),
            ..self
        }
    }

    /// Checks each record against the edition of SRAP that fits it.
    #[must_use]
    pub fn with_either_srap(self) -> Self {
        Self {
            choice: Choice::Srap,
            ..self
        }
    }

    /// Checks against these shapes: beside a profile if one is named, and else in its place.
    #[must_use]
    pub fn with_shapes(self, shapes: ShapeSet) -> Self {
        Self {
            shapes: Some(shapes),
            ..self
        }
    }

    /// Adds a set of rules to those of the profile or the shapes.
    #[must_use]
    pub fn with_rule_set(mut self, rules: RuleSet) -> Self {
        self.added.push(rules);
        self
    }

    /// Whether records are checked against a set of rules. The quality rules are, unless a profile
    /// or shapes were named.
    pub fn uses(&self, rules: RuleSet) -> bool {
        let chooses_profile = matches!(self.choice, Choice::Detect) && self.shapes.is_none();
        self.added.contains(&rules) || rules == RuleSet::Quality && chooses_profile
    }

    /// Leaves out the findings of a rule, given by its id or by either half of it, as in
    /// `swap/missing-scheme`, `missing-scheme` or `record`.
    #[must_use]
    pub fn ignoring(mut self, rule: impl Into<String>) -> Self {
        self.ignored.push(rule.into());
        self
    }

    /// Whether findings of the rule with this id are left out.
    pub fn ignores(&self, rule: &str) -> bool {
        self.ignored.iter().any(|pattern| names_rule(pattern, rule))
    }

    /// The shapes that records may be checked against.
    pub fn shape_sets(&self) -> Vec<&ShapeSet> {
        let profiles = match self.choice {
            Choice::Detect if self.shapes.is_some() => &[],
            Choice::Detect => Profile::ALL,
            Choice::Srap => &[Profile::Srap2022, Profile::Srap2025],
            Choice::Fixed(ref profile) => std::slice::from_ref(profile),
        };
        profiles
            .iter()
            .map(|profile| profile.shapes())
            .chain(&self.shapes)
            .collect()
    }

    /// Checks one record. [`Checker::check_all`] is far faster for many.
    ///
    /// # Errors
    ///
    /// If a query in the user's shapes fails.
    pub fn check(&self, record: &Record) -> Result<Verdict, CheckError> {
        Ok(self.check_all(&[record])?.remove(0))
    }

    /// Checks records on this thread, best some hundreds at a time. Each is checked alone.
    ///
    /// # Errors
    ///
    /// If a query in the user's shapes fails.
    pub fn check_all(&self, records: &[&Record]) -> Result<Vec<Verdict>, CheckError> {
        let checked = self.faults(records)?.into_iter().zip(records);
        Ok(checked
            .map(|((profile, faults), record)| self.verdict(record, profile, faults))
            .collect())
    }

    /// Whether it has the user's shapes and no other rules, so that RDF needs no reading as records.
    pub fn takes_graphs(&self) -> bool {
        matches!(self.choice, Choice::Detect) && self.shapes.is_some() && self.added.is_empty()
    }

    /// Validates a data graph against the user's shapes, as any SHACL processor would.
    ///
    /// # Errors
    ///
    /// If a query in the shapes fails.
    pub fn check_graph(&self, graph: DataGraph) -> Result<Verdict, CheckError> {
        let file = graph.file().to_owned();
        // A file that was not validated must not pass.
        let is_damaged = graph.is_damaged();
        let mut findings = graph.validate(self.shapes.as_ref())?;
        findings.retain(|finding| is_damaged || !self.ignores(&finding.rule));
        Ok(self.labelled(&file, None, findings))
    }

    fn profile(&self, record: &Record) -> Option<Profile> {
        match self.choice {
            Choice::Detect => self.shapes.is_none().then(|| Profile::of(record)),
            Choice::Srap => Some(Profile::srap_of(record)),
            Choice::Fixed(profile) => Some(profile),
        }
    }

    /// What is wrong with each record.
    pub(crate) fn faults(&self, records: &[&Record]) -> Result<Vec<Diagnosis>, CheckError> {
        let mapping = Mapping::new().without_author_lists();
        let profiles: Vec<_> = records.iter().map(|record| self.profile(record)).collect();
        let basis = self.shapes.as_ref().and_then(|shapes| shapes.basis);
        let subjects: Vec<_> = (records.iter().zip(&profiles))
            .map(|(record, profile)| Subject::new(record, mapping.map(record), profile.or(basis)))
            .collect();
        let mut faults: Vec<_> = subjects.iter().map(form::check).collect();
        if self.uses(RuleSet::Quality) {
            for (_, check) in quality::RULES
                .iter()
                .filter(|(rule, _)| !self.ignores(&rule.id))
            {
                for (subject, faults) in subjects.iter().zip(&mut faults) {
                    check(subject, faults);
                }
            }
        }
        for &profile in Profile::ALL {
            let members = (0..subjects.len()).filter(|i| profiles[*i] == Some(profile));
            let members: Vec<_> = members.collect();
            if !members.is_empty() {
                validate(profile.shapes(), &subjects, &members, &mut faults)?;
            }
        }
        if let Some(shapes) = &self.shapes {
            validate(
                shapes,
                &subjects,
                &(0..subjects.len()).collect::<Vec<_>>(),
                &mut faults,
            )?;
        }
        for (faults, subject) in faults.iter_mut().zip(&subjects) {
            faults.retain(|fault| {
                let empty = fault
                    .site
                    .filter(|_| fault.finding.rule.ends_with("/empty-value"));
                let empty = empty.and_then(|site| subject.statement(site));
                !empty.is_some_and(|statement| {
                    written::means_something_empty(subject.record, statement)
                })
            });
            cascade::drop_consequences(faults);
            faults.retain(|fault| !fault.asks_to_name_what_is_implied(subject.record));
            faults.retain(|fault| !self.ignores(&fault.finding.rule));
        }
        Ok(profiles.into_iter().zip(faults).collect())
    }

    fn verdict(&self, record: &Record, profile: Option<Profile>, faults: Vec<Fault>) -> Verdict {
        let of_reader = record
            .findings
            .iter()
            .filter(|f| !self.ignores(&f.rule))
            .cloned();
        let findings = of_reader.chain(faults.into_iter().map(|f| f.told(record)));
        self.labelled(&record.id, profile, findings.collect())
    }

    fn labelled(&self, id: &str, profile: Option<Profile>, mut findings: Vec<Finding>) -> Verdict {
        let own = self.shapes.as_ref().map(ShapeSet::name);
        let profile = profile
            .map(Profile::name)
            .or(own)
            .unwrap_or_default()
            .to_owned();
        for finding in &mut findings {
            finding.record.get_or_insert_with(|| id.to_owned());
            finding.profile.get_or_insert_with(|| profile.clone());
        }
        let place = |finding: &Finding| finding.location.as_ref().map(|at| (at.line, at.column));
        findings.sort_by(|a, b| {
            let order = place(a).cmp(&place(b)).then(b.severity.cmp(&a.severity));
            order.then_with(|| (&a.rule, &a.message).cmp(&(&b.rule, &b.message)))
        });
        Verdict { profile, findings }
    }
}

/// Whether `pattern` is the id of a rule, or the half of it before or after the slash.
pub fn names_rule(pattern: &str, id: &str) -> bool {
    id == pattern
        || id
            .split_once('/')
            .is_some_and(|(a, b)| a == pattern || b == pattern)
}

fn validate(
    shapes: &ShapeSet,
    subjects: &[Subject<'_>],
    members: &[usize],
    faults: &mut [Vec<Fault>],
) -> Result<(), ValidationError> {
    let mut dataset = DatasetBuilder::new();
    for Subject { record, graph, .. } in members.iter().map(|member| &subjects[*member]) {
        dataset.start_graph();
        let readings = shapes
            .table
            .as_ref()
            .filter(|_| record.syntax != Some(Syntax::Rdf));
        for (triple, _) in RecordGraph::triples(graph) {
            dataset.insert(readings.map_or(triple, |readings| readings.read(triple)));
        }
    }
    for result in shapes.compiled.validate(&dataset.build())? {
        let member = members[result.graph];
        faults[member].push(subjects[member].fault_of(shapes, &result));
    }
    Ok(())
}

impl Fault {
    /// The rights section of METS implies an expression that the record has no place to name.
    fn asks_to_name_what_is_implied(&self, record: &Record) -> bool {
        let ranges = record.set.span.range().zip(self.span.range());
        self.finding.rule == "swap/missing-identifier"
            && ranges.is_some_and(|(set, fault)| !set.contains(&fault.start))
    }

    /// The finding as the user gets it: with its place, and with what can be done.
    fn told(self, record: &Record) -> Finding {
        let mut finding = self.finding;
        finding.location = record.locate(self.span);
        if let Some(fix) = self.fix {
            finding.fix = fix.applicability;
            finding.fix_needs_converting = matches!(
                record.syntax,
                Some(Syntax::Table | Syntax::Rdf | Syntax::Json)
            );
            finding.help = Some(fix.help);
        }
        finding
    }
}
