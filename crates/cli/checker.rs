//! The arguments that say what records are checked against.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use offprint::{Checker, Profile, RuleSet, ShapeSet};

/// The name that stands for whichever edition of SRAP fits a record.
pub(crate) const EITHER_SRAP: &str = "srap";

#[derive(clap::Args)]
pub(crate) struct CheckerArguments {
    /// The profile to check against [default: the one that each record's terms show]
    #[arg(long, value_name = "NAME", value_parser = profiles(), ignore_case = true)]
    pub(crate) profile: Option<String>,

    /// Your own profile, as SHACL or as a DCTAP table. Without --profile it replaces the built-in one
    #[arg(long, value_name = "FILE")]
    pub(crate) shapes: Vec<PathBuf>,

    /// Add a set of rules to those of --profile or --shapes
    #[arg(long = "with", value_name = "RULES", value_parser = rule_sets(), value_delimiter = ',')]
    pub(crate) rule_sets: Vec<RuleSet>,

    /// Leave out a rule, given by its id or by either half of it: swap/missing-scheme, missing-scheme, record
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    pub(crate) ignore: Vec<String>,
}

impl CheckerArguments {
    /// Fails if `output` would overwrite the shapes.
    pub(crate) fn ensure_outside(&self, output: Option<&Path>) -> Result<(), offprint::Error> {
        crate::output::file(output).map_or(Ok(()), |output| {
            offprint::ensure_outside(&self.shapes, output)
        })
    }

    /// The checker of a command that looks at one record at a time.
    pub(crate) fn checker_of_single_records(&self) -> anyhow::Result<Checker> {
        anyhow::ensure!(
            !self.rule_sets.contains(&RuleSet::Duplicates),
            "only `offprint check` looks for duplicates; run it on the files, or with --repo after loading"
        );
        self.checker()
    }

    pub(crate) fn checker(&self) -> anyhow::Result<Checker> {
        let mut checker = match self.profile.as_deref() {
            None => Checker::new(),
            Some(name) if name.eq_ignore_ascii_case(EITHER_SRAP) => {
                Checker::new().with_either_srap()
            }
            Some(name) => Checker::new().with_profile(name.parse()?),
        };
        if !self.shapes.is_empty() {
            checker = checker.with_shapes(open_shapes(&self.shapes)?);
        }
        checker = self
            .rule_sets
            .iter()
            .copied()
            .fold(checker, Checker::with_rule_set);
        if !self.ignore.is_empty() {
            let rules = offprint::rules_of(&checker);
            for pattern in &self.ignore {
                if !rules
                    .iter()
                    .any(|rule| offprint::names_rule(pattern, &rule.id))
                {
                    anstream::eprintln!(
                        "offprint: warning: --ignore {pattern} names no rule of this check"
                    );
                }
            }
        }
        Ok(self.ignore.iter().fold(checker, Checker::ignoring))
    }
}

/// Compiles the user's shapes, and tells on standard error what looks wrong in them.
pub(crate) fn open_shapes(paths: &[PathBuf]) -> anyhow::Result<ShapeSet> {
    let shapes = ShapeSet::open(paths)?;
    for warning in shapes.warnings() {
        anstream::eprintln!("offprint: warning: {warning}");
    }
    if shapes.is_empty() {
        anstream::eprintln!(
            "offprint: warning: no shape in {} has a target, so nothing is checked",
            shapes.name()
        );
    }
    Ok(shapes)
}

fn profiles() -> PossibleValuesParser {
    let built_in = Profile::ALL
        .iter()
        .map(|p| PossibleValue::new(p.name()).help(p.title()));
    let either = PossibleValue::new(EITHER_SRAP).help("Whichever edition of SRAP fits the record");
    PossibleValuesParser::new(built_in.chain([either]))
}

fn rule_sets() -> impl TypedValueParser<Value = RuleSet> {
    let names = RuleSet::ALL
        .iter()
        .map(|set| PossibleValue::new(set.name()).help(set.title()));
    PossibleValuesParser::new(names).try_map(|name| {
        RuleSet::ALL
            .iter()
            .copied()
            .find(|set| set.name() == name)
            .ok_or("no such set of rules")
    })
}
