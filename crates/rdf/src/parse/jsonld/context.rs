//! Contexts that a document names by URL.

use std::io::{self, Read};
use std::path::Path;

use offprint_model::limits::RECORD_BYTES;
use serde_json::Value;

use super::schema_org;
use crate::parse::{Parser, base};

/// The document of a context, or else a message that says what to do.
pub(super) fn load(parser: &Parser, url: &str) -> Result<Vec<u8>, String> {
    let iri = base::without_stand_in(url.to_owned());
    let (resolver, document) = (&parser.resolver, &parser.file);
    match resolver.find(&iri, document) {
        Some(file) => read(&file).map_err(|reason| {
            format!(
                "cannot use {} as a JSON-LD context: {reason}",
                file.display()
            )
        }),
        None if schema_org::is_named_by(url) => Ok(schema_org::context().into()),
        None => Err(resolver.advice("the JSON-LD context", &iri, document)),
    }
}

fn read(file: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let most = RECORD_BYTES as u64;
    std::fs::File::open(file)?
        .take(most + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > RECORD_BYTES {
        let message = format!("it is larger than the limit of {} MiB", most >> 20);
        return Err(io::Error::other(message));
    }
    let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    match serde_json::from_slice::<Value>(json)?.get("@context") {
        Some(_) => Ok(json.to_vec()),
        None => Err(io::Error::other("it has no `@context`")),
    }
}
