//! The arguments that say what records are checked against.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use offprint_check::{Checker, Profile, RuleSet, ShapeSet};

/// The name that stands for whichever edition of SRAP fits a record.
pub(crate) const EITHER_SRAP: &str = "srap";

#[derive(clap::Args)]
pub(crate) struct Against {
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

impl Against {
    /// Fails if `output` would overwrite the shapes.
    pub(crate) fn must_lie_outside(&self, output: Option<&std::path::Path>) -> anyhow::Result<()> {
        output.map_or(Ok(()), |output| {
            crate::guard::must_lie_outside(&self.shapes, output)
        })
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
            let rules = rules(&checker);
            for pattern in &self.ignore {
                if !rules
                    .iter()
                    .any(|rule| offprint_check::names_rule(pattern, &rule.id))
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

/// Every rule that a finding of this checker can name.
pub(crate) fn rules(checker: &Checker) -> Vec<offprint_model::Rule> {
    let of_shapes = checker.shape_sets().into_iter().flat_map(ShapeSet::rules);
    let sets = RuleSet::ALL.iter().filter(|set| checker.uses(**set));
    let of_sets = sets.flat_map(|set| set.rules());
    offprint::general_rules()
        .cloned()
        .chain(of_sets)
        .chain(of_shapes)
        .collect()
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
