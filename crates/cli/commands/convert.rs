//! `offprint convert`.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use offprint::rdf::compact;
use offprint::syntax::Writer;
use offprint::{Applicability, Checker, Converted, OutputFormat, TargetProfile};

use crate::cli::checker::CheckerArguments;
use crate::cli::console::{Console, say};
use crate::cli::network::NetworkArguments;
use crate::cli::output;
use crate::cli::source::{ListingArguments, SourceArguments};
use crate::cli::status::Status;

/// Write records as RDF, or in another syntax
#[derive(clap::Args)]
#[command(
    mut_arg("profile", |arg| arg.requires("fix").help("With --fix, the profile to fix by [default: the one that each record's terms show]")),
    mut_arg("shapes", |arg| arg.requires("fix").help("With --fix, your own profile, as SHACL or as a DCTAP table")),
    mut_arg("infer", |arg| arg.requires("fix").help("With --fix and --shapes, add inferred triples before checking")),
    mut_arg("only", |arg| arg.requires("fix").help("With --fix, fix only the findings of this rule")),
    mut_arg("ignore", |arg| arg.requires("fix").help("With --fix, leave the findings of this rule as they are")),
)]
#[expect(
    clippy::struct_excessive_bools,
    reason = "they are the flags of a command"
)]
pub(crate) struct Convert {
    #[command(flatten)]
    source: SourceArguments,

    /// The syntax to write [default: the one that the extension of -o shows]
    #[arg(required_unless_present = "output")]
    #[arg(long, value_name = "SYNTAX", value_parser = syntaxes(), ignore_case = true)]
    to: Option<OutputFormat>,

    /// Describe each record under another profile
    #[arg(long = "as", value_name = "PROFILE", value_parser = target_profiles(), ignore_case = true)]
    target_profile: Option<TargetProfile>,

    /// In Simple DC, add a record for each copy of a SWAP work
    #[arg(long)]
    copies: bool,

    /// Apply the safe fixes on the way. The input is not changed
    #[arg(long)]
    fix: bool,

    /// With --fix, also apply the fixes that guess
    #[arg(long = "unsafe", requires = "fix")]
    is_unsafe: bool,

    #[command(flatten)]
    checker: CheckerArguments,

    /// Write DC-RDF and nothing else: no rdf:type for entity types, and no bibo:authorList
    #[arg(long)]
    plain: bool,

    /// In RDF, give described entities that have no URI stable IRIs under this one
    #[arg(long, value_name = "IRI")]
    base: Option<String>,

    /// Write to this file or, if it is a folder or ends with /, a file for each record in it
    #[arg(short, long, value_name = "FILE|DIR/")]
    output: Option<PathBuf>,

    #[command(flatten)]
    listing: ListingArguments,

    #[command(flatten)]
    network: NetworkArguments,
}

impl Convert {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let path = self.output.as_deref();
        self.checker
            .ensure_outside(self.checker.own_settings(), path)?;
        let checker = self
            .fix
            .then(|| self.checker.checker_of_single_records())
            .transpose()?;
        let convert = self.convert(checker.as_ref())?;
        let source = self
            .source
            .open_or_list(path, &self.listing, self.network.retry_policy())?;

        let mut console = Console::new();
        let converted = if let Some(folder) = path.filter(|path| offprint::names_folder(path)) {
            convert.write_files(source, folder, |event| console.show(event))?
        } else {
            convert.write(source, console.output(path)?, |event| console.show(event))?
        };
        let status = console.finish();
        summarise(&converted);
        Ok(status)
    }

    fn format(&self) -> anyhow::Result<OutputFormat> {
        let path = self.output.as_deref();
        let format = OutputFormat::named_or_of_output(self.to, path)?;
        anyhow::ensure!(
            format != OutputFormat::Records(Writer::Xlsx) || !output::is_terminal(path),
            "a workbook cannot be shown in a terminal; name a file with -o"
        );
        Ok(format)
    }

    fn convert<'a>(&self, checker: Option<&'a Checker>) -> anyhow::Result<offprint::Convert<'a>> {
        let mut convert = offprint::Convert::to(self.format()?);
        if let Some(profile) = self.target_profile {
            convert = convert.with_profile(profile);
        }
        if self.copies {
            convert = convert.with_copies();
        }
        if let Some(checker) = checker {
            let limit = if self.is_unsafe {
                Applicability::Unsafe
            } else {
                Applicability::Safe
            };
            convert = convert.with_fixes(checker, limit);
        }
        let convert = convert.with_mapping_options(self.plain, self.base.as_deref())?;
        convert.check_options()?;
        Ok(convert)
    }
}

fn summarise(converted: &Converted) {
    match converted.fixes {
        0 => {}
        1 => say("applied 1 fix"),
        count => say(format_args!("applied {count} fixes")),
    }
    if !converted.missing.is_empty() {
        say(format_args!(
            "records with nothing for what {} demands:",
            converted.format
        ));
    }
    for (element, count) in &converted.missing {
        say(format_args!("{count:>8}  {element}"));
    }
    if converted.losses.is_empty() {
        return;
    }
    let profile = converted
        .profile
        .map(|profile| format!("{} in ", profile.name()));
    say(format_args!(
        "not carried into {}{}:",
        profile.unwrap_or_default(),
        converted.format
    ));
    for (property, what, count) in converted.losses.iter() {
        match property {
            "" => say(format_args!("{count:>8}  {what}")),
            _ => say(format_args!("{count:>8}  {}: {what}", compact(property))),
        }
    }
}

fn syntaxes() -> impl TypedValueParser<Value = OutputFormat> {
    let names =
        OutputFormat::all().map(|format| PossibleValue::new(format.name()).aliases(format.alias()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<OutputFormat>())
}

fn target_profiles() -> impl TypedValueParser<Value = TargetProfile> {
    let all = || TargetProfile::ALL.iter().copied();
    let names = all().map(|profile| PossibleValue::new(profile.name()).help(profile.title()));
    PossibleValuesParser::new(names).try_map(move |name| {
        all()
            .find(|profile| profile.name().eq_ignore_ascii_case(&name))
            .ok_or("no such profile")
    })
}
