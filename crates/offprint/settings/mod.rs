//! The settings of a folder, from `offprint.toml`.

mod packed;

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use offprint_check::{
    Checker, Ontology, Profile, RuleSet, ShapeSet, ShapesFile, ShapesFileError, UnknownProfile,
    names_rule,
};
use offprint_model::{Location, Severity, Span};
use offprint_rdf::Resolver;
use offprint_shacl::Inference;
use serde::Deserialize;
use toml::Spanned;

use crate::error::OptionsError;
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
    pub shapes: Vec<ShapesFile>,
    /// Files whose triples those shapes see as a part of each input.
    pub ontology: Vec<ShapesFile>,
    /// Whether both are read without what they name in `owl:imports`.
    pub ignores_imports: bool,
    /// Whether relative IRIs are resolved against the `file:` URLs of their files. It is not packed.
    pub bases_on_files: bool,
    /// Whether all inputs are validated together as one data graph.
    pub merges_inputs: bool,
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
    /// The content of the copies that came with packed settings.
    held_copies: BTreeMap<PathBuf, Vec<u8>>,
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
    /// The settings contradict each other.
    #[error(transparent)]
    Options(#[from] OptionsError),
    /// Packed settings are damaged, or are those of another version.
    #[error("the packed settings cannot be used: {0}")]
    Packed(String),
}

impl SettingsError {
    /// The file that it is about, with the line if that is known.
    pub fn location(&self) -> Option<Location> {
        match self {
            Self::Read { path, .. } => Some(Location::file(path.display().to_string())),
            Self::Invalid { location, .. } => Some(Location::clone(location)),
            Self::Shapes(error) => Some(error.location.clone()),
            _ => None,
        }
    }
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
        Self::parse(path, &read(path)?)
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
            rule_set(name.get_ref()).map_err(|message| invalid(name.span(), message))
        };
        let inference = |name: &Spanned<String>| {
            inference(name.get_ref()).map_err(|message| invalid(name.span(), message))
        };
        let folder = path.parent().unwrap_or(Path::new(""));
        Ok(Self {
            profile: file.profile.map(Spanned::into_inner),
            shapes: file
                .shapes
                .iter()
                .map(|shapes| folder.join(shapes).into())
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
            ..Self::default()
        })
    }

    /// These settings, which a user gave as options, on top of those of a file if there is one.
    ///
    /// # Errors
    ///
    /// As [`Settings::open`], or if an option needs shapes and neither has any.
    pub fn over_file(self, file: Option<&Path>) -> Result<Self, SettingsError> {
        let infers = !self.inference.is_empty();
        let of_file = file.map(Self::open).transpose()?;
        let settings = of_file.unwrap_or_default().overridden_by(self);
        if infers && settings.shapes.is_empty() {
            return Err(OptionsError::NeedsShapes("--infer").into());
        }
        Ok(settings)
    }

    /// Makes sure that these options suit an operation that sees one record at a time.
    ///
    /// # Errors
    ///
    /// If they ask for duplicates.
    pub fn ensure_for_single_records(&self) -> Result<(), OptionsError> {
        if self.rule_sets.contains(&RuleSet::Duplicates) {
            return Err(OptionsError::Duplicates);
        }
        Ok(())
    }

    /// The files that these settings name, which no output may overwrite.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let graphs = self.shapes.iter().chain(&self.ontology);
        let copies = self.copies.values().map(PathBuf::as_path);
        graphs.filter_map(ShapesFile::path).chain(copies)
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
        self.ontology.extend(other.ontology);
        self.ignores_imports |= other.ignores_imports;
        self.bases_on_files |= other.bases_on_files;
        self.merges_inputs |= other.merges_inputs;
        self.held_copies.extend(other.held_copies);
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
        let hold = |resolver: Resolver, (copy, content): (_, &Vec<u8>)| {
            resolver.holding(copy, content.clone())
        };
        let resolver = Resolver::new()
            .ignoring_imports(self.ignores_imports)
            .basing_on_files(self.bases_on_files);
        let resolver = self.copies.iter().fold(resolver, add);
        self.held_copies.iter().fold(resolver, hold)
    }

    /// A checker with these settings.
    ///
    /// # Errors
    ///
    /// If the profile is unknown, the shapes cannot be read, or the settings contradict each other.
    pub fn checker(&self) -> Result<Checker, SettingsError> {
        let mut checker = self
            .profile
            .as_deref()
            .map(with_profile)
            .transpose()?
            .unwrap_or_default();
        if !self.shapes.is_empty() {
            let shapes = ShapeSet::read(&self.shapes, &self.resolver(), &self.inference);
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
        checker = checker.merging_inputs(self.merges_inputs);
        if self.merges_inputs && !checker.takes_graphs() {
            return Err(OptionsError::Merge.into());
        }
        if self.ontology.is_empty() {
            return Ok(checker);
        }
        if self.shapes.is_empty() {
            return Err(OptionsError::NeedsShapes("--ontology").into());
        }
        let ontology = Ontology::read(&self.ontology, &self.resolver()).map_err(Box::new)?;
        Ok(checker.with_ontology(ontology))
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

fn read(path: &Path) -> Result<Vec<u8>, SettingsError> {
    std::fs::read(path).map_err(|source| SettingsError::Read {
        path: path.to_owned(),
        source,
    })
}

fn rule_set(name: &str) -> Result<RuleSet, String> {
    one_of(RuleSet::ALL, RuleSet::name, name, "set of rules")
}

fn inference(name: &str) -> Result<Inference, String> {
    one_of(Inference::ALL, Inference::name, name, "inference")
}

/// The choice that has this name, or a sentence that lists them all. `what` is their kind.
#[doc(hidden)]
pub fn one_of<T: Copy>(
    choices: &[T],
    name_of: impl Fn(T) -> &'static str,
    name: &str,
    what: &str,
) -> Result<T, String> {
    let mut all = choices.iter().copied();
    all.find(|choice| name_of(*choice).eq_ignore_ascii_case(name))
        .ok_or_else(|| {
            let names: Vec<_> = choices.iter().copied().map(&name_of).collect();
            format!("no such {what}; there is {}", names.join(", "))
        })
}
