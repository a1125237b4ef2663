//! The arguments of a Python function, by the names that the command gives its options.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use offprint::repository::RetryPolicy;
use offprint::{
    Applicability, Checker, Convert, Inference, OutputFormat, Profile, RuleSet, Settings,
    TargetProfile, one_of,
};
use pyo3::conversion::FromPyObjectOwned;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::failure::Failure;
use crate::session::{Session, say};

/// An argument that is missing counts as `None`.
#[derive(FromPyObject)]
pub(crate) struct Arguments<'py>(Bound<'py, PyDict>);

/// What records are checked against, with the settings that said so.
pub(crate) struct Prepared {
    pub(crate) checker: Checker,
    pub(crate) settings: Settings,
    /// The files that no output may overwrite.
    pub(crate) files: Vec<PathBuf>,
}

impl<'py> Arguments<'py> {
    pub(crate) fn py(&self) -> Python<'py> {
        self.0.py()
    }

    pub(crate) fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(name)?.filter(|value| !value.is_none()) else {
            return Ok(None);
        };
        let unfit = |error: T::Error| wrong(name, error.into().value(self.py()));
        value.extract().map(Some).map_err(unfit)
    }

    pub(crate) fn required<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<T> {
        self.get(name)?
            .ok_or_else(|| wrong(name, "it cannot be None"))
    }

    pub(crate) fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.get(name)?.unwrap_or_default())
    }

    pub(crate) fn parsed<T: FromStr<Err: Display>>(&self, name: &str) -> PyResult<Option<T>> {
        let parse = |text: String| text.parse().map_err(|error| wrong(name, error));
        self.get(name)?.map(parse).transpose()
    }

    /// One string, or any collection of them.
    pub(crate) fn strings(&self, name: &str) -> PyResult<Vec<String>> {
        let Some(value) = self.get::<Bound<'py, PyAny>>(name)? else {
            return Ok(Vec::new());
        };
        let strings: PyResult<Vec<String>> = if value.is_instance_of::<PyString>() {
            value.extract().map(|one| vec![one])
        } else {
            let items = value.try_iter();
            items.and_then(|items| items.map(|item| item?.extract()).collect())
        };
        strings.map_err(|_| wrong(name, "expected a string or a list of strings"))
    }

    /// As [`Arguments::strings`], each split at its commas.
    fn names(&self, name: &str) -> PyResult<Vec<String>> {
        let strings = self.strings(name)?;
        let names = strings.iter().flat_map(|string| string.split(','));
        Ok(names.map(|name| name.trim().to_owned()).collect())
    }

    fn choice<T: Copy>(&self, name: &str, all: &[T], name_of: NameOf<T>) -> PyResult<Option<T>> {
        let given = self.get::<String>(name)?;
        given
            .map(|given| choose(name, &given, all, name_of))
            .transpose()
    }

    fn choices<T: Copy>(&self, name: &str, all: &[T], name_of: NameOf<T>) -> PyResult<Vec<T>> {
        let given = self.names(name)?;
        given
            .iter()
            .map(|given| choose(name, given, all, name_of))
            .collect()
    }

    fn profile(&self) -> PyResult<Option<String>> {
        let built_in = Profile::ALL.iter().map(|profile| profile.name());
        let names: Vec<_> = built_in.chain([Settings::EITHER_SRAP]).collect();
        Ok(self
            .choice("profile", &names, |name| name)?
            .map(str::to_owned))
    }

    /// The settings file that the call reads.
    fn settings_file(&self) -> PyResult<Option<PathBuf>> {
        let named = self.get("config")?;
        if !self.flag("no_config")? {
            return Ok(named.or_else(|| Settings::find(Path::new("."))));
        }
        named.map_or(Ok(None), |_| {
            Err(wrong("config", "it contradicts no_config"))
        })
    }

    /// What the arguments themselves say.
    pub(crate) fn own_settings(&self) -> PyResult<Settings> {
        let mut own = Settings::default();
        own.profile = self.profile()?;
        own.shapes = self.shapes_files("shapes")?;
        own.ontology = self.shapes_files("ontology")?;
        own.merges_inputs = self.flag("merge")?;
        own.inference = self.choices("infer", Inference::ALL, Inference::name)?;
        own.rule_sets = self.choices("with_", RuleSet::ALL, RuleSet::name)?;
        own.ignore = self.names("ignore")?;
        own.only = self.names("only")?;
        own.copies = self.get::<BTreeMap<_, _>>("resolve")?.unwrap_or_default();
        if let Some(copy) = own.copies.values().find(|copy| !copy.exists()) {
            return Err(wrong(
                "resolve",
                format!("there is no file {}", copy.display()),
            ));
        }
        Ok(own)
    }

    /// The settings of a call that checks nothing.
    pub(crate) fn settings(&self) -> PyResult<Settings> {
        let settings = self
            .own_settings()?
            .over_file(self.settings_file()?.as_deref());
        Ok(settings.map_err(Failure::from)?)
    }

    /// Compiles the checker, and warns of what looks wrong in its settings.
    pub(crate) fn prepare(&self, session: &mut Session, own: Settings) -> PyResult<Prepared> {
        let file = self.settings_file()?;
        let prepared = session.run(self.py(), move |_| {
            let settings = own.over_file(file.as_deref())?;
            Ok(Prepared {
                checker: settings.checker()?,
                files: settings.files().map(Path::to_owned).chain(file).collect(),
                settings,
            })
        })?;
        let Prepared {
            checker, settings, ..
        } = &prepared;
        for doubt in checker.doubts() {
            session.warn(self.py(), doubt)?;
        }
        for (key, name) in settings.unknown_rules(checker) {
            say(
                self.py(),
                "warn",
                format!("{key} {name} names no rule of this check"),
            )?;
        }
        Ok(prepared)
    }

    /// As [`Arguments::prepare`], for an operation that sees one record at a time, and has no report
    /// to name the skipped rows of a profile in.
    pub(crate) fn prepare_for_single_records(&self, session: &mut Session) -> PyResult<Prepared> {
        let own = self.own_settings()?;
        own.ensure_for_single_records().map_err(Failure::from)?;
        let prepared = self.prepare(session, own)?;
        for row in prepared.checker.skipped_rows() {
            say(
                self.py(),
                "warn_of_skipped_row",
                crate::values::finding(self.py(), row)?,
            )?;
        }
        Ok(prepared)
    }

    pub(crate) fn retry_policy(&self) -> PyResult<RetryPolicy> {
        let mut policy = RetryPolicy::default();
        if let Some(seconds) = self.get::<f64>("timeout")? {
            if !(0.001..=86_400.0).contains(&seconds) {
                return Err(wrong(
                    "timeout",
                    "expected seconds, more than 0 and at most a day",
                ));
            }
            policy.timeout = Duration::from_secs_f64(seconds);
        }
        policy.retries = self.get("retries")?.unwrap_or(policy.retries);
        Ok(policy)
    }

    /// How sure a fix must be.
    pub(crate) fn fix_limit(&self) -> PyResult<Applicability> {
        Ok(if self.flag("unsafe")? {
            Applicability::Unsafe
        } else {
            Applicability::Safe
        })
    }

    /// The conversion, still without its fixes, and how sure those must be if there are to be any.
    pub(crate) fn conversion(
        &self,
        output: Option<&Path>,
    ) -> PyResult<(Convert<'static>, Option<Applicability>)> {
        let fixes = self.flag("fix")?;
        for name in [
            "unsafe", "profile", "shapes", "infer", "with_", "ignore", "only",
        ] {
            let given = self.get::<Bound<'py, PyAny>>(name)?;
            if !fixes && given.map_or(Ok(false), |value| value.is_truthy())? {
                return Err(wrong(name, "it applies only with fix=True"));
            }
        }
        let format = OutputFormat::named_or_of_output(self.output_format()?, output);
        let format = format.map_err(|_| wrong("to", "name the syntax to write"))?;
        let mut convert = Convert::to(format);
        if let Some(profile) = self.choice("as_", TargetProfile::ALL, TargetProfile::name)? {
            convert = convert.with_profile(profile);
        }
        if self.flag("copies")? {
            convert = convert.with_copies();
        }
        let base = self.get::<String>("base")?;
        let convert = convert.with_mapping_options(self.flag("plain")?, base.as_deref());
        let convert = convert.map_err(Failure::from)?;
        convert.check_options().map_err(Failure::from)?;
        Ok((convert, fixes.then_some(self.fix_limit()?)))
    }

    fn output_format(&self) -> PyResult<Option<OutputFormat>> {
        let parse = |name: String| {
            name.parse().map_err(|error| {
                let names: Vec<_> = OutputFormat::all().map(OutputFormat::name).collect();
                wrong("to", format!("{error}; there is {}", names.join(", ")))
            })
        };
        self.get("to")?.map(parse).transpose()
    }

    /// Whether flat records are to be lifted to SWAP.
    pub(crate) fn lifts(&self) -> PyResult<bool> {
        let chosen = self.choice("as_", &[TargetProfile::Swap], TargetProfile::name)?;
        Ok(chosen.is_some())
    }
}

type NameOf<T> = fn(T) -> &'static str;

fn choose<T: Copy>(name: &str, given: &str, all: &[T], name_of: NameOf<T>) -> PyResult<T> {
    one_of(all, name_of, given, &format!("name as `{given}`")).map_err(|error| wrong(name, error))
}

pub(crate) fn wrong(name: &str, reason: impl Display) -> PyErr {
    Failure::option(format!("{name}: {reason}")).into()
}
