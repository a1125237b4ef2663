//! Settings with the files that they name, as bytes for another machine.

use std::collections::BTreeMap;
use std::path::PathBuf;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use offprint_check::ShapesFile;
use offprint_model::Severity;
use serde::{Deserialize, Serialize};

use super::{Settings, SettingsError, inference, rule_set};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Packed {
    version: String,
    profile: Option<String>,
    shapes: Vec<PackedFile>,
    ontology: Vec<PackedFile>,
    merges_inputs: bool,
    inference: Vec<String>,
    rule_sets: Vec<String>,
    ignore: Vec<String>,
    only: Vec<String>,
    severities: BTreeMap<String, Severity>,
    copies: BTreeMap<String, PackedFile>,
}

#[derive(Serialize, Deserialize)]
struct PackedFile {
    name: String,
    base64: String,
    is_import: bool,
}

const VERSION: &str = env!("CARGO_PKG_VERSION");

impl Settings {
    /// These settings with their shapes, ontology and local copies, and all that those import.
    /// [`Settings::unpack`] reads them on a machine that has none of the files.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or parsed.
    pub fn pack(&self) -> Result<Vec<u8>, SettingsError> {
        let resolver = self.resolver();
        let gather = |files: &[ShapesFile]| {
            let gathered = ShapesFile::gather(files, &resolver).map_err(Box::new)?;
            Ok::<_, SettingsError>(gathered.iter().filter_map(PackedFile::of).collect())
        };
        let mut copies = BTreeMap::new();
        for (url, path) in &self.copies {
            let content = match self.held_copies.get(path) {
                Some(content) => content.clone(),
                None => super::read(path)?,
            };
            let copy = PackedFile::new(&path.to_string_lossy(), &content, false);
            copies.insert(url.clone(), copy);
        }
        let packed = Packed {
            version: VERSION.to_owned(),
            profile: self.profile.clone(),
            shapes: gather(&self.shapes)?,
            ontology: gather(&self.ontology)?,
            merges_inputs: self.merges_inputs,
            inference: self
                .inference
                .iter()
                .map(|kind| kind.name().into())
                .collect(),
            rule_sets: self.rule_sets.iter().map(|set| set.name().into()).collect(),
            ignore: self.ignore.clone(),
            only: self.only.clone(),
            severities: self.severities.clone(),
            copies,
        };
        serde_json::to_vec(&packed).map_err(damaged)
    }

    /// The settings that [`Settings::pack`] has packed.
    ///
    /// # Errors
    ///
    /// If the bytes are damaged, or another version of Offprint packed them.
    pub fn unpack(bytes: &[u8]) -> Result<Self, SettingsError> {
        let packed: Packed = serde_json::from_slice(bytes).map_err(damaged)?;
        if packed.version != VERSION {
            let other = packed.version;
            return Err(damaged(format!(
                "they are from Offprint {other}, and this is {VERSION}"
            )));
        }
        let files = |files: Vec<PackedFile>| -> Result<Vec<_>, _> {
            files
                .into_iter()
                .map(PackedFile::into_shapes_file)
                .collect()
        };
        let kinds = packed.inference.iter().map(|name| inference(name));
        let sets = packed.rule_sets.iter().map(|name| rule_set(name));
        let mut settings = Self {
            profile: packed.profile,
            shapes: files(packed.shapes)?,
            ontology: files(packed.ontology)?,
            ignores_imports: true,
            merges_inputs: packed.merges_inputs,
            inference: kinds.collect::<Result<_, _>>().map_err(damaged)?,
            rule_sets: sets.collect::<Result<_, _>>().map_err(damaged)?,
            ignore: packed.ignore,
            only: packed.only,
            severities: packed.severities,
            ..Self::default()
        };
        for (url, copy) in packed.copies {
            let path = PathBuf::from(&copy.name);
            settings.held_copies.insert(path.clone(), copy.content()?);
            settings.copies.insert(url, path);
        }
        Ok(settings)
    }
}

impl PackedFile {
    fn new(name: &str, content: &[u8], is_import: bool) -> Self {
        Self {
            name: name.to_owned(),
            base64: BASE64.encode(content),
            is_import,
        }
    }

    fn of(gathered: &ShapesFile) -> Option<Self> {
        match gathered {
            ShapesFile::Bytes(name, content) => Some(Self::new(name, content, false)),
            ShapesFile::Import(name, content) => Some(Self::new(name, content, true)),
            _ => None,
        }
    }

    fn content(&self) -> Result<Vec<u8>, SettingsError> {
        BASE64.decode(&self.base64).map_err(damaged)
    }

    fn into_shapes_file(self) -> Result<ShapesFile, SettingsError> {
        let content = self.content()?;
        Ok(if self.is_import {
            ShapesFile::Import(self.name, content)
        } else {
            ShapesFile::Bytes(self.name, content)
        })
    }
}

fn damaged(reason: impl std::fmt::Display) -> SettingsError {
    SettingsError::Packed(reason.to_string())
}
