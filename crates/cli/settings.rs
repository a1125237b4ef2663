//! The arguments of every command that say where its settings are, and add to them.

use std::path::{Path, PathBuf};

use offprint::{Resolver, Settings};

/// A URL, and the file that stands for it.
pub(crate) type LocalCopy = (String, PathBuf);

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct SettingsArguments {
    #[arg(from_global)]
    config: Option<PathBuf>,

    #[arg(from_global)]
    no_config: bool,

    #[arg(from_global)]
    resolve: Vec<LocalCopy>,
}

impl SettingsArguments {
    pub(crate) fn file(&self) -> Option<PathBuf> {
        let found = || Settings::find(Path::new("."));
        self.config
            .clone()
            .or_else(found)
            .filter(|_| !self.no_config)
    }

    pub(crate) fn open(&self) -> anyhow::Result<Settings> {
        let of_file = self.file().map(|path| Settings::open(&path)).transpose()?;
        let mut own = Settings::default();
        own.copies.extend(self.resolve.iter().cloned());
        Ok(of_file.unwrap_or_default().overridden_by(own))
    }

    pub(crate) fn resolver(&self) -> anyhow::Result<Resolver> {
        Ok(self.open()?.resolver())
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
