//! Landing pages, linked data, SPARQL and OAI-PMH, served or as a static site.
//!
//! Both [`Server`] and [`publish`] take a repository, which they only read, and a [`Site`].
//!
//! ```no_run
//! use std::path::Path;
//!
//! use offprint_web::{Leftovers, Site, publish};
//!
//! let site = Site::new("https://repo.example/papers/")?.with_name("Papers");
//! publish(Path::new("repository"), &site, Path::new("public"), Leftovers::Remove, &mut |_| {})?;
//! # Ok::<(), offprint_web::Error>(())
//! ```

mod documents;
mod download;
mod error;
mod links;
mod mailboxes;
mod oai;
mod pages;
mod publish;
mod server;
mod signposting;
mod site;
mod submission;

pub use error::Error;
pub use publish::{Leftovers, Published, publish};
pub use server::{QueryLimits, Server};
pub use site::Site;

/// What stands for the title of a record that has none.
const UNTITLED: &str = "Untitled record";
