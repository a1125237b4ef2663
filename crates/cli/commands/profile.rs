//! `offprint profile`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::bail;
use offprint::rdf::compact;
use offprint::shacl::Scope;
use offprint::{Profile, Settings, ShapeSet};

use crate::cli::checker::open_shapes;
use crate::cli::settings::SettingsArguments;
use crate::cli::status::Status;

/// List the profiles, or print one as a table, as SHACL or as SPARQL
#[derive(clap::Args)]
#[command(
    override_usage = "offprint profile list\n       offprint profile show|shacl|sparql <NAME|FILE>"
)]
pub(crate) struct Profiles {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List the built-in profiles
    List,
    /// Show the properties and the rules of a profile
    Show(ProfileArguments),
    /// Print a profile as SHACL, in Turtle
    Shacl(ProfileArguments),
    /// Print the SPARQL queries that a profile compiles to
    Sparql {
        #[command(flatten)]
        profile: ProfileArguments,

        /// Query each named graph as a record, in place of the default graph
        #[arg(long)]
        named_graphs: bool,
    },
}

#[derive(clap::Args)]
struct ProfileArguments {
    /// The name of a built-in profile, or a file of SHACL or DCTAP
    #[arg(value_name = "NAME|FILE")]
    profile: String,

    /// More files of the same profile, such as a table of prefixes
    #[arg(value_name = "FILE")]
    more: Vec<PathBuf>,

    #[command(flatten)]
    settings: SettingsArguments,
}

impl Profiles {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let mut out = io::stdout().lock();
        match self.action {
            Action::List => list(&mut out)?,
            Action::Show(profile) => profile.with(|shapes| show(shapes, &mut out))?,
            Action::Shacl(profile) => {
                profile.with(|shapes| out.write_all(shapes.turtle().as_bytes()))?;
            }
            Action::Sparql {
                profile,
                named_graphs,
            } => {
                let scope = if named_graphs {
                    Scope::NamedGraphs
                } else {
                    Scope::DefaultGraph
                };
                profile.with(|shapes| sparql(shapes, scope, &mut out))?;
            }
        }
        out.flush()?;
        Ok(Status::Success)
    }
}

impl ProfileArguments {
    fn with(&self, print: impl FnOnce(&ShapeSet) -> io::Result<()>) -> anyhow::Result<()> {
        let path = PathBuf::from(&self.profile);
        match self.profile.parse::<Profile>() {
            Ok(profile) if self.more.is_empty() => print(profile.shapes())?,
            Ok(profile) => bail!("{profile} is built in, and takes no files"),
            Err(_) if path.exists() || path.extension().is_some() => {
                let paths = [&[path], &self.more[..]].concat();
                print(&open_shapes(&paths, &self.settings.resolver()?)?)?;
            }
            Err(_) if self.profile == Settings::EITHER_SRAP => {
                bail!("name one edition: srap-2022 or srap-2025")
            }
            Err(error) => bail!(error),
        }
        Ok(())
    }
}

fn list(out: &mut impl Write) -> io::Result<()> {
    for profile in Profile::ALL {
        writeln!(out, "{profile:14}{}", profile.title())?;
    }
    writeln!(
        out,
        "{:14}Whichever edition of SRAP fits the record",
        Settings::EITHER_SRAP
    )
}

fn show(shapes: &ShapeSet, out: &mut impl Write) -> io::Result<()> {
    match shapes.name().parse::<Profile>() {
        Ok(profile) => writeln!(out, "{profile}: {}", profile.title())?,
        Err(_) => writeln!(out, "{}", shapes.name())?,
    }
    for templates in shapes
        .templates()
        .chunk_by(|one, next| one.class == next.class)
    {
        writeln!(out, "\nProperties of {}", compact(templates[0].class))?;
        for template in templates {
            let line = format!(
                "  {:32}{}",
                compact(template.property),
                template.name.unwrap_or_default()
            );
            writeln!(out, "{}", line.trim_end())?;
        }
    }
    let rules = shapes.rules();
    let width = rules
        .iter()
        .map(|rule| rule.id.len())
        .max()
        .unwrap_or_default();
    writeln!(out, "\nRules")?;
    for rule in rules {
        let summary = if rule.summary == rule.id {
            ""
        } else {
            &rule.summary
        };
        writeln!(
            out,
            "{}",
            format!("  {:width$}  {:7}  {summary}", rule.id, rule.severity).trim_end()
        )?;
    }
    Ok(())
}

fn sparql(shapes: &ShapeSet, scope: Scope, out: &mut impl Write) -> io::Result<()> {
    for (rule, query) in shapes.queries(scope) {
        writeln!(out, "# rule: {}", rule.replace(['\n', '\r'], " "))?;
        if let Some(limitation) = query.limitation() {
            writeln!(out, "# not portable: {limitation}")?;
        }
        writeln!(out, "{}\n", query.text().trim_end())?;
    }
    Ok(())
}
