//! Contexts that a document names by URL.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use offprint_model::limits::RECORD_BYTES;
use serde_json::Value;

use super::schema_org;
use crate::parse::{Parser, base};

/// The contexts of one document.
pub(super) struct Contexts {
    pub(super) parser: Parser,
    loaded: Mutex<BTreeMap<String, String>>,
    /// The URL of the first that could not be had, and a message that says what to do.
    pub(super) unresolved: OnceLock<(String, String)>,
}

impl Contexts {
    pub(super) fn new(parser: &Parser) -> Self {
        Self {
            parser: parser.clone(),
            loaded: Mutex::default(),
            unresolved: OnceLock::new(),
        }
    }

    /// The text of each that has been asked for, by its URL.
    pub(super) fn loaded(&self) -> MutexGuard<'_, BTreeMap<String, String>> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn get(&self, url: &str) -> Result<String, String> {
        if let Some(text) = self.loaded().get(url) {
            return Ok(text.clone());
        }
        let text = self.load(url).inspect_err(|message| {
            _ = self.unresolved.set((url.to_owned(), message.clone()));
        })?;
        self.loaded().insert(url.to_owned(), text.clone());
        Ok(text)
    }

    fn load(&self, url: &str) -> Result<String, String> {
        let iri = base::without_stand_in(url.to_owned());
        let Parser { resolver, file, .. } = &self.parser;
        match resolver.find(&iri, file) {
            Some(copy) => resolver.open(&copy).and_then(read).map_err(|reason| {
                format!(
                    "cannot use {} as a JSON-LD context: {reason}",
                    copy.display()
                )
            }),
            None if schema_org::is_named_by(url) => Ok(schema_org::context().to_owned()),
            None => Err(resolver.advice("the JSON-LD context", &iri, file)),
        }
    }
}

fn read(file: impl Read) -> io::Result<String> {
    let mut text = String::new();
    let most = RECORD_BYTES as u64;
    file.take(most + 1).read_to_string(&mut text)?;
    if text.len() > RECORD_BYTES {
        let message = format!("it is larger than the limit of {} MiB", most >> 20);
        return Err(io::Error::other(message));
    }
    let json = text.trim_start_matches('\u{feff}');
    match serde_json::from_str::<Value>(json)?.get("@context") {
        Some(_) => Ok(json.to_owned()),
        None => Err(io::Error::other("it has no `@context`")),
    }
}
