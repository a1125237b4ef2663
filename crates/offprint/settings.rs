//! The settings of a folder, from `offprint.toml`.

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use offprint_check::{
    Checker, Profile, RuleSet, ShapeSet, ShapesFileError, UnknownProfile, names_rule,
};
use offprint_model::{Location, Severity, Span};
use offprint_rdf::Resolver;
use offprint_shacl::Inference;
use serde::Deserialize;
use toml::Spanned;

use crate::rules::rules_of;

/// What records are checked against.
///
/// ```
/// let text = "profile = 'dc'\nignore = ['missing-title']";
/// let settings = offprint::Settings::parse("offprint.toml".as_ref(), text.as_bytes())?;
/// assert!(settings.checker()?.ignores("dc/missing-title"));
/// # Ok::<(), offprint::SettingsError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The name of a built-in profile, or [`Settings::EITHER_SRAP`].
    pub profile: Option<String>,
    /// Files of SHACL or DCTAP.
    pub shapes: Vec<PathBuf>,
    /// What is inferred from the data before it is validated against those shapes.
    pub inference: Vec<Inference>,
    /// Further sets of rules.
    pub rule_sets: Vec<RuleSet>,
    /// The rules to leave out, each by its id or by either half of it.
    pub ignore: Vec<String>,
    /// The only rules to report. If there is none, all are.
    pub only: Vec<String>,
    /// The rules whose findings get another severity.
    pub severities: BTreeMap<String, Severity>,
    /// For the URL of a JSON-LD context or of an `owl:imports`, the file that holds a copy.
    pub copies: BTreeMap<String, PathBuf>,
}

/// Why settings cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SettingsError {
    /// The file cannot be read.
    #[error("cannot read {path}")]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// The file is no TOML, or has a key or a value that is not known.
    #[error("{location}: {message}")]
    Invalid {
        /// Where the fault is.
        location: Box<Location>,
        /// What it is.
        message: String,
    },
    /// No profile has this name.
    #[error(transparent)]
    Profile(#[from] UnknownProfile),
    /// The shapes cannot be used.
    #[error(transparent)]
    Shapes(#[from] Box<ShapesFileError>),
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    profile: Option<Spanned<String>>,
    shapes: Vec<PathBuf>,
    infer: Vec<Spanned<String>>,
    with: Vec<Spanned<String>>,
    ignore: Vec<String>,
    only: Vec<String>,
    severity: BTreeMap<String, Severity>,
    resolve: BTreeMap<String, PathBuf>,
}

impl Settings {
    /// The name of the file that [`Settings::find`] looks for.
    pub const FILE_NAME: &str = "offprint.toml";
    /// The name that stands for whichever edition of SRAP fits a record.
    pub const EITHER_SRAP: &str = "srap";

    /// The settings file in a folder, or else in the nearest one above it.
    pub fn find(folder: &Path) -> Option<PathBuf> {
        let folder = std::path::absolute(folder).ok()?;
        let mut paths = folder
            .ancestors()
            .map(|folder| folder.join(Self::FILE_NAME));
        paths.find(|path| path.is_file())
    }

    /// Reads a settings file.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or as [`Settings::parse`].
    pub fn open(path: &Path) -> Result<Self, SettingsError> {
        tracing::info!(file = %path.display(), "reading the settings");
        let unreadable = |source| SettingsError::Read {
            path: path.to_owned(),
            source,
        };
        Self::parse(path, &std::fs::read(path).map_err(unreadable)?)
    }

    /// Reads the content of the file at `path`, which the paths in it are relative to.
    ///
    /// # Errors
    ///
    /// If it is no TOML, or has a key or a value that is not known.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self, SettingsError> {
        let (source, _) = offprint_syntax::decode(&path.to_string_lossy(), bytes);
        let invalid = |range: Range<usize>, message: String| SettingsError::Invalid {
            location: Box::new(source.locate(Span::new(range))),
            message,
        };
        let file: File = toml::from_str(source.text()).map_err(|error| {
            invalid(error.span().unwrap_or_default(), error.message().to_owned())
        })?;
        if let Some(name) = &file.profile {
            with_profile(name.get_ref())
                .map_err(|error| invalid(name.span(), error.to_string()))?;
        }
        let rule_set = |name: &Spanned<String>| {
            let found = RuleSet::ALL.iter().find(|set| set.name() == name.get_ref());
            found.copied().ok_or_else(|| {
                let names: Vec<_> = RuleSet::ALL.iter().map(|set| set.name()).collect();
                invalid(
                    name.span(),
                    format!("no such set of rules; there is {}", names.join(", ")),
                )
            })
        };
        let inference = |name: &Spanned<String>| {
            let found = Inference::ALL
                .iter()
                .find(|kind| kind.name() == name.get_ref());
            found.copied().ok_or_else(|| {
                let names: Vec<_> = Inference::ALL.iter().map(|kind| kind.name()).collect();
                invalid(
                    name.span(),
                    format!("no such inference; there is {}", names.join(", ")),
                )
            })
        };
        let folder = path.parent().unwrap_or(Path::new(""));
        Ok(Self {
            profile: file.profile.map(Spanned::into_inner),
            shapes: file
                .shapes
                .iter()
                .map(|shapes| folder.join(shapes))
                .collect(),
            inference: file.infer.iter().map(inference).collect::<Result<_, _>>()?,
            rule_sets: file.with.iter().map(rule_set).collect::<Result<_, _>>()?,
            ignore: file.ignore,
            only: file.only,
            severities: file.severity,
            copies: file
                .resolve
                .into_iter()
                .map(|(url, copy)| (url, folder.join(copy)))
                .collect(),
        })
    }

    /// These settings with others on top, such as those of a command line. Its profile, its shapes
    /// and its `only` replace these, and the rest is added.
    #[must_use]
    pub fn overridden_by(mut self, other: Self) -> Self {
        self.profile = other.profile.or(self.profile);
        if !other.shapes.is_empty() {
            self.shapes = other.shapes;
        }
        if !other.only.is_empty() {
            // A rule that is asked for by name is wanted, though the folder ignores it.
            self.ignore
                .retain(|ignored| !other.only.iter().any(|wanted| names_rule(ignored, wanted)));
            self.only = other.only;
        }
        self.inference.extend(other.inference);
        self.rule_sets.extend(other.rule_sets);
        self.ignore.extend(other.ignore);
        self.severities.extend(other.severities);
        self.copies.extend(other.copies);
        self
    }

    /// A resolver with the copies of these settings, for [`Inputs::with_resolver`](crate::Inputs::with_resolver).
    pub fn resolver(&self) -> Resolver {
        let add = |resolver: Resolver, (url, copy): (&String, _)| resolver.with_copy(url, copy);
        self.copies.iter().fold(Resolver::new(), add)
    }

    /// A checker with these settings.
    ///
    /// # Errors
    ///
    /// If the profile is unknown, or the shapes cannot be read.
    pub fn checker(&self) -> Result<Checker, SettingsError> {
        let mut checker = self
            .profile
            .as_deref()
            .map(with_profile)
            .transpose()?
            .unwrap_or_default();
        if !self.shapes.is_empty() {
            let shapes = ShapeSet::open_with(&self.shapes, &self.resolver(), &self.inference);
            checker = checker.with_shapes(shapes.map_err(Box::new)?);
        }
        checker = self
            .rule_sets
            .iter()
            .copied()
            .fold(checker, Checker::with_rule_set);
        checker = self.ignore.iter().fold(checker, Checker::ignoring);
        checker = self.only.iter().fold(checker, Checker::only);
        for (rule, severity) in &self.severities {
            checker = checker.with_severity(rule, *severity);
        }
        Ok(checker)
    }

    /// The names of rules in these settings that name no rule of a checker, each after its key.
    pub fn unknown_rules(&self, checker: &Checker) -> Vec<(&'static str, &str)> {
        let ignored = self.ignore.iter().map(|name| ("ignore", name.as_str()));
        let only = self.only.iter().map(|name| ("only", name.as_str()));
        let changed = self
            .severities
            .keys()
            .map(|name| ("severity", name.as_str()));
        let mut names: Vec<_> = ignored.chain(only).chain(changed).collect();
        if !names.is_empty() {
            let rules = rules_of(checker);
            names.retain(|(_, name)| !rules.iter().any(|rule| names_rule(name, &rule.id)));
        }
        names
    }
}

fn with_profile(name: &str) -> Result<Checker, UnknownProfile> {
    if name.eq_ignore_ascii_case(Settings::EITHER_SRAP) {
        return Ok(Checker::new().with_either_srap());
    }
    let checker = Checker::new().with_profile(name.parse::<Profile>()?);
    checker.lift_with(offprint_crosswalk::lift);
    Ok(checker)
}
