//! Checking records: the choice of shapes, and the findings that come of them.

mod bare_identifiers;
mod by_field;
mod cascade;
mod fixing;
mod form;
mod ids;
mod lifted;
mod panics;
mod selection;
mod validation;

use std::sync::OnceLock;

use offprint_model::{Finding, Record, Rule, Severity};
use offprint_rdf::Mapping;

pub use self::fixing::Fixed;
use self::validation::validate;
use crate::fault::Fault;
use crate::mapped::MappedRecord;
use crate::{
    CheckError, DataGraph, Ontology, Profile, RuleSet, ShapeSet, quality, translated, written,
};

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
    choice: ProfileChoice,
    shapes: Option<ShapeSet>,
    ontology: Option<Ontology>,
    merges_inputs: bool,
    added: Vec<RuleSet>,
    ignored: Vec<String>,
    only: Vec<String>,
    severities: Vec<(String, Severity)>,
    lift: OnceLock<fn(&mut Record)>,
}

#[derive(Clone, Copy, Debug, Default)]
enum ProfileChoice {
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

/// The built-in profile of a record, and its faults.
type Diagnosis = (Option<Profile>, Vec<Fault>);

impl Checker {
    /// A checker that gives each record the profile that its terms show, and the quality rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks every record against this profile.
    #[must_use]
    pub fn with_profile(self, profile: Profile) -> Self {
        Self {
            choice: ProfileChoice::Fixed(profile),
            ..self
        }
    }

    /// Checks each record against the edition of SRAP that fits it.
    #[must_use]
    pub fn with_either_srap(self) -> Self {
        Self {
            choice: ProfileChoice::Srap,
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

    /// Lets the user's shapes see this graph as a part of each input.
    #[must_use]
    pub fn with_ontology(mut self, ontology: Ontology) -> Self {
        self.ontology = Some(ontology);
        self
    }

    /// Whether all inputs are validated together as one data graph, in place of each alone. That
    /// needs a checker that [takes graphs](Checker::takes_graphs).
    #[must_use]
    pub fn merging_inputs(mut self, merges_inputs: bool) -> Self {
        self.merges_inputs = merges_inputs;
        self
    }

    /// Whether all inputs are to be validated as one data graph.
    pub fn merges_inputs(&self) -> bool {
        self.merges_inputs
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
        let chooses_profile = matches!(self.choice, ProfileChoice::Detect) && self.shapes.is_none();
        self.added.contains(&rules) || rules == RuleSet::Quality && chooses_profile
    }

    /// Leaves out the findings of a rule, given by its id or by either half of it, as in
    /// `swap/missing-scheme`, `missing-scheme` or `record`.
    #[must_use]
    pub fn ignoring(mut self, rule: impl Into<String>) -> Self {
        self.ignored.push(rule.into());
        self
    }

    /// The shapes that records may be checked against.
    pub fn shape_sets(&self) -> Vec<&ShapeSet> {
        let profiles = match self.choice {
            ProfileChoice::Detect if self.shapes.is_some() => &[],
            ProfileChoice::Detect => Profile::ALL,
            ProfileChoice::Srap => &[Profile::Srap2022, Profile::Srap2025],
            ProfileChoice::Fixed(ref profile) => std::slice::from_ref(profile),
        };
        profiles
            .iter()
            .map(|profile| profile.shapes())
            .chain(self.shapes_for_all())
            .collect()
    }

    /// The shapes that hold for every record, whatever its profile.
    fn shapes_for_all(&self) -> impl Iterator<Item = &ShapeSet> {
        let used = RuleSet::ALL.iter().filter(|set| self.uses(**set));
        let of_sets = used.filter_map(|set| -> Option<&ShapeSet> { set.shapes() });
        self.shapes.iter().chain(of_sets)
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
    /// A panic on one record becomes its finding under the rule `record/internal-error`.
    ///
    /// # Errors
    ///
    /// If a query in the user's shapes fails.
    pub fn check_all(&self, records: &[&Record]) -> Result<Vec<Verdict>, CheckError> {
        let check = |records: &[&Record]| {
            let checked = self.faults(records)?.into_iter().zip(records);
            Ok(checked
                .map(|((profile, faults), record)| self.verdict(record, profile, faults))
                .collect())
        };
        panics::isolate(records, check, |record, panic| {
            let mut findings = record.findings.clone();
            findings.retain(|finding| !self.ignores(&finding.rule));
            findings.push(panic.finding_about(record, "checking"));
            // Choosing the profile may be what panicked.
            let profile = offprint_model::catch_panic(|| self.profile(record));
            self.labelled(&record.id, profile.unwrap_or(Some(Profile::Dc)), findings)
        })
    }

    /// Whether it has the user's shapes and no other rules, so that RDF needs no reading as records.
    pub fn takes_graphs(&self) -> bool {
        matches!(self.choice, ProfileChoice::Detect)
            && self
                .shapes
                .as_ref()
                .is_some_and(|shapes| !shapes.needs_records())
            && self.added.is_empty()
    }

    /// Validates a data graph against the user's shapes, as any SHACL processor would.
    ///
    /// # Errors
    ///
    /// If a query in the shapes fails.
    pub fn check_graph(&self, mut graph: DataGraph) -> Result<Verdict, CheckError> {
        if let Some(ontology) = &self.ontology {
            graph.mix_in(ontology);
        }
        let order = graph.file_order();
        let file = graph.file().to_owned();
        // A file that was not validated must not pass.
        let is_damaged = graph.is_damaged();
        let mut findings = graph.validate(self.shapes.as_ref())?;
        findings.retain(|finding| is_damaged || !self.ignores(&finding.rule));
        let mut verdict = self.labelled(&file, None, findings);
        let rank = |finding: &Finding| order.get(&finding.location.as_ref()?.file);
        verdict.findings.sort_by_cached_key(rank);
        Ok(verdict)
    }

    /// A sentence on each `owl:imports` of a data graph, unless the user has added other graphs.
    #[doc(hidden)]
    pub fn unfollowed_imports(&self, graph: &DataGraph) -> Vec<String> {
        if self.ontology.is_some() || self.merges_inputs {
            return Vec::new();
        }
        let sentence = |import| {
            format!(
                "the data imports {import}, which is not followed; if the shapes need it, add --ontology FILE"
            )
        };
        graph.imports().iter().map(sentence).collect()
    }

    fn profile(&self, record: &Record) -> Option<Profile> {
        match self.choice {
            ProfileChoice::Detect => self.shapes.is_none().then(|| Profile::of(record)),
            ProfileChoice::Srap => Some(Profile::srap_of(record)),
            ProfileChoice::Fixed(profile) => Some(profile),
        }
    }

    /// What is wrong with each record.
    fn faults(&self, records: &[&Record]) -> Result<Vec<Diagnosis>, CheckError> {
        let mapping = Mapping::new().without_author_lists();
        let profiles: Vec<_> = records.iter().map(|record| self.profile(record)).collect();
        let basis = self.shapes.as_ref().and_then(|shapes| shapes.basis);
        let batch: Vec<_> = (records.iter().zip(&profiles))
            .map(|(record, profile)| {
                MappedRecord::new(record, mapping.map(record), profile.or(basis))
            })
            .collect();
        let mut faults: Vec<_> = batch.iter().map(form::check).collect();
        if self.uses(RuleSet::Quality) {
            for (_, check) in quality::RULES
                .iter()
                .filter(|(rule, _)| !self.ignores(&rule.id))
            {
                for (mapped, faults) in batch.iter().zip(&mut faults) {
                    check(mapped, faults);
                }
            }
        }
        for &profile in Profile::ALL {
            let members = (0..batch.len()).filter(|i| profiles[*i] == Some(profile));
            let (lifted, members): (Vec<_>, Vec<_>) =
                members.partition(|member| profile.judges_after_conversion(records[*member]));
            self.validate_lifted(profile, records, &lifted, &mut faults)?;
            if !members.is_empty() {
                validate(profile.shapes(), None, &batch, &members, &mut faults)?;
            }
        }
        for shapes in self.shapes_for_all() {
            validate(
                shapes,
                self.ontology.as_ref(),
                &batch,
                &(0..batch.len()).collect::<Vec<_>>(),
                &mut faults,
            )?;
        }
        for (faults, mapped) in faults.iter_mut().zip(&batch) {
            faults.retain(|fault| {
                let empty = fault
                    .position
                    .filter(|_| fault.finding.rule.ends_with("/empty-value"));
                let empty = empty.and_then(|position| mapped.statement(position));
                !empty.is_some_and(|statement| {
                    written::means_something_empty(mapped.record, statement)
                })
            });
            bare_identifiers::judge_by_field(mapped, faults);
            cascade::drop_consequences(faults);
            faults.retain(|fault| !fault.asks_to_name_what_is_implied(mapped.record));
            faults.retain(|fault| !self.ignores(&fault.finding.rule));
        }
        Ok(profiles.into_iter().zip(faults).collect())
    }

    fn verdict(
        &self,
        record: &Record,
        profile: Option<Profile>,
        mut faults: Vec<Fault>,
    ) -> Verdict {
        if translated::has_derived_statements(record) {
            cascade::drop_repeats(&mut faults);
        }
        let of_reader = record
            .findings
            .iter()
            .filter(|f| !self.ignores(&f.rule))
            .cloned();
        let findings = of_reader.chain(faults.into_iter().map(|f| f.into_finding(record)));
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
            self.apply_severity(finding);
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
