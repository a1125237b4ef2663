//! Findings as text, JSON, SARIF, JUnit, CSV, HTML and more.
//!
//! A [`Reporter`] is given the findings of each record in turn. Its memory does not grow with their
//! number, whatever the [`Format`].
//!
//! ```
//! use offprint_model::{Finding, Location, Severity};
//! use offprint_report::{Format, Options, Reporter};
//!
//! let finding = Finding::new("dc/title", Severity::Warning, "the record has no title")
//!     .at(Location::at("export.xml", 4, 3));
//!
//! let mut out = Vec::new();
//! let mut reporter = Reporter::new(Format::Github, &mut out, Options::default());
//! reporter.record("oai:repo.example:12", Some("dc"), &[finding])?;
//! assert_eq!(reporter.finish()?.warnings, 1);
//! assert!(out.starts_with(b"::warning title=dc/title,file=export.xml,line=4,col=3::"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod batch;
mod completeness;
mod format;
mod options;
mod priorities;
mod render;
mod reporter;
mod totals;
mod words;

pub use format::{Format, UnknownFormat};
pub use options::Options;
pub use render::window;
pub use reporter::Reporter;
pub use totals::Totals;
pub use words::{count, shortened, spreadsheet_text, thousands, visible};
