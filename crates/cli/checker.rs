//! The arguments that say what records are checked against.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use offprint::{Checker, Finding, Inference, Profile, Resolver, RuleSet, Settings, ShapeSet};

use crate::cli::console::say;
use crate::cli::settings::SettingsArguments;

#[derive(clap::Args)]
pub(crate) struct CheckerArguments {
    /// The profile to check against [default: the one that each record's terms show]
    #[arg(long, value_name = "NAME", value_parser = profiles(), ignore_case = true)]
    pub(crate) profile: Option<String>,

    /// Your own profile, as SHACL or as a DCTAP table. Without --profile it replaces the built-in one
    #[arg(long, value_name = "FILE")]
    pub(crate) shapes: Vec<PathBuf>,

    /// Add inferred triples to the data before it is checked against --shapes
    #[arg(long, value_name = "KIND", value_parser = inferences(), value_delimiter = ',', ignore_case = true)]
    infer: Vec<Inference>,

    /// Add a set of rules to those of --profile or --shapes
    #[arg(long = "with", value_name = "RULES", value_parser = rule_sets(), value_delimiter = ',')]
    pub(crate) rule_sets: Vec<RuleSet>,

    /// Leave out a rule, given by its id or by either half of it: swap/missing-scheme, missing-scheme, record
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    pub(crate) ignore: Vec<String>,

    /// Leave out every other rule. It is given as for --ignore
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    only: Vec<String>,

    #[command(flatten)]
    pub(crate) settings: SettingsArguments,
}

impl CheckerArguments {
    /// Fails if `output` would overwrite the settings, or a file that they or `own` name.
    pub(crate) fn ensure_outside(
        &self,
        own: Settings,
        output: Option<&Path>,
    ) -> anyhow::Result<()> {
        if let Some(output) = crate::cli::output::file(output) {
            let file = self.settings.file();
            let settings = own.over_file(file.as_deref())?;
            offprint::ensure_outside(settings.files().chain(file.as_deref()), output)?;
        }
        Ok(())
    }

    /// The checker of a command that looks at one record at a time.
    pub(crate) fn checker_of_single_records(&self) -> anyhow::Result<Checker> {
        self.own_settings().ensure_for_single_records()?;
        self.checker()
    }

    /// The checker, for a command without a report. Rows that are skipped are told here.
    pub(crate) fn checker(&self) -> anyhow::Result<Checker> {
        let checker = self.reporting_checker(self.own_settings())?;
        tell_skipped(checker.skipped_rows());
        Ok(checker)
    }

    /// The checker, for a report that names the skipped rows itself.
    pub(crate) fn reporting_checker(&self, own: Settings) -> anyhow::Result<Checker> {
        let settings = own.over_file(self.settings.file().as_deref())?;
        let checker = settings.checker()?;
        checker.doubts().iter().for_each(warn);
        for (key, name) in settings.unknown_rules(&checker) {
            let is_flag = self.ignore.iter().chain(&self.only).any(|own| own == name);
            let origin = if is_flag { "--" } else { "in the settings, " };
            warn(format_args!(
                "{origin}{key} {name} names no rule of this check"
            ));
        }
        Ok(checker)
    }

    /// What the command line itself says.
    pub(crate) fn own_settings(&self) -> Settings {
        let mut own = self.settings.own();
        own.profile.clone_from(&self.profile);
        own.shapes = self.shapes.iter().map(Into::into).collect();
        own.inference.clone_from(&self.infer);
        own.rule_sets.clone_from(&self.rule_sets);
        own.ignore.clone_from(&self.ignore);
        own.only.clone_from(&self.only);
        own
    }
}

/// Compiles the user's shapes, and tells on standard error what looks wrong in them.
pub(crate) fn open_shapes(paths: &[PathBuf], resolver: &Resolver) -> anyhow::Result<ShapeSet> {
    let shapes = ShapeSet::open_with(paths, resolver, &[])?;
    shapes.doubts().iter().for_each(warn);
    tell_skipped(shapes.skipped_rows());
    Ok(shapes)
}

fn tell_skipped(rows: &[Finding]) {
    for row in rows {
        let place = row
            .location
            .as_ref()
            .map(|at| format!("{at}: "))
            .unwrap_or_default();
        warn(format_args!("{place}{}; the row is skipped", row.message));
    }
}

pub(crate) fn warn(message: impl std::fmt::Display) {
    say(format_args!("offprint: warning: {message}"));
}

fn profiles() -> PossibleValuesParser {
    let built_in = Profile::ALL
        .iter()
        .map(|p| PossibleValue::new(p.name()).help(p.title()));
    let either =
        PossibleValue::new(Settings::EITHER_SRAP).help("Whichever edition of SRAP fits the record");
    PossibleValuesParser::new(built_in.chain([either]))
}

fn inferences() -> impl TypedValueParser<Value = Inference> {
    let kinds = || Inference::ALL.iter().copied();
    let names = kinds().map(|kind| PossibleValue::new(kind.name()).help(kind.title()));
    PossibleValuesParser::new(names).try_map(move |name| {
        let found = kinds().find(|kind| kind.name().eq_ignore_ascii_case(&name));
        found.ok_or("no such inference")
    })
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
