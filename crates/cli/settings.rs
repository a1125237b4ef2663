//! The arguments of every command that say where its settings are, and add to them.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Command, FromArgMatches};
use offprint::{Resolver, Settings};

/// A URL, and the file that stands for it.
pub(crate) type LocalCopy = (String, PathBuf);

/// The values of the global arguments. Several parts of one command read them, so the traits are
/// not derived: the derived code would take each value away from the others.
pub(crate) struct SettingsArguments {
    config: Option<PathBuf>,
    no_config: bool,
    resolve: Vec<LocalCopy>,
}

impl FromArgMatches for SettingsArguments {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let resolve = matches.get_many("resolve").unwrap_or_default();
        Ok(Self {
            config: matches.get_one("config").cloned(),
            no_config: matches.get_flag("no_config"),
            resolve: resolve.cloned().collect(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl clap::Args for SettingsArguments {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

impl SettingsArguments {
    pub(crate) fn file(&self) -> Option<PathBuf> {
        let found = || Settings::find(Path::new("."));
        self.config
            .clone()
            .or_else(found)
            .filter(|_| !self.no_config)
    }

    /// What the command line itself says.
    pub(crate) fn own(&self) -> Settings {
        let mut own = Settings::default();
        own.copies.extend(self.resolve.iter().cloned());
        own
    }

    pub(crate) fn resolver(&self) -> anyhow::Result<Resolver> {
        Ok(self.own().over_file(self.file().as_deref())?.resolver())
    }
}

/// Reads `URL=FILE`. The URL may hold `=` too.
pub(crate) fn local_copy(text: &str) -> Result<LocalCopy, String> {
    match text.rsplit_once('=') {
        Some(("", _)) | None => Err("expected URL=FILE".to_owned()),
        Some((_, file)) if !Path::new(file).exists() => Err(format!("there is no file {file}")),
        Some((url, file)) => Ok((url.to_owned(), file.into())),
    }
}
