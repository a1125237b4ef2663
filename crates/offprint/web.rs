//! Landing pages, linked data, SPARQL and OAI-PMH, served or as a static site.

use std::path::Path;

use offprint_model::Progress;
pub use offprint_web::{Error as WebError, Leftovers, Published, QueryLimits, Server, Site};

use crate::error::Error;
use crate::output::ensure_outside;
use crate::repository::Repository;

/// Writes a repository to a folder as a site for any static host.
///
/// The same records give the same bytes. No file is touched that an earlier run did not write.
///
/// # Errors
///
/// If the repository cannot be read, a file cannot be written, or someone else's is in its way.
pub fn publish(
    repository: &Repository,
    site: &Site,
    folder: &Path,
    leftovers: Leftovers,
    mut progress: impl FnMut(Progress),
) -> Result<Published, Error> {
    ensure_outside([repository.folder()], folder)?;
    Ok(offprint_web::publish(
        repository.folder(),
        site,
        folder,
        leftovers,
        &mut progress,
    )?)
}

/// A server of a repository, which it only reads. [`Server::run`] starts it.
///
/// # Errors
///
/// If the repository cannot be read.
pub fn server(repository: &Repository, site: Site, limits: QueryLimits) -> Result<Server, Error> {
    Ok(Server::new(repository.folder(), site, limits)?)
}
