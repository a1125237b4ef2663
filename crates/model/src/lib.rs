//! The DCMI Abstract Model, with source positions and findings.
//!
//! A [`Record`] is one [`DescriptionSet`] together with its identifier and the text that it was
//! read from. Everything in a set keeps its order and its [`Span`], so a [`Finding`] can point at
//! a line and a fix can change just the bytes that are wrong.
//!
//! ```
//! use offprint_model::{Description, DescriptionSet, Record, Statement};
//!
//! let mut work = Description::about("https://repo.example/12");
//! work.statements.push(Statement::literal("http://purl.org/dc/terms/title", "On tides"));
//! let record = Record::new(DescriptionSet::new(vec![work]), None);
//! assert_eq!(record.id, "https://repo.example/12");
//! ```

mod description;
mod field;
mod finding;
mod fingerprint;
mod identity;
pub mod limits;
mod panic;
mod progress;
mod record;
pub mod repository_rules;
mod rule;
mod source;
mod span;
mod statement;
mod table;

pub use description::{Description, DescriptionSet, Links};
pub use field::Field;
pub use finding::{Applicability, Finding, Severity, ShaclResult};
pub use identity::{fallback_identifiers, is_uri, may_be_shared, own_addresses};
pub use panic::{INTERNAL_ERROR, Panic, catch_panic, guard_record};
pub use progress::Progress;
pub use record::{Entry, GraphText, Header, Record, Syntax};
pub use rule::{Rule, SKIPPED_ROW};
pub use source::{Excerpt, Location, Source};
pub use span::{Span, Text};
pub use statement::{Content, NonLiteral, Representation, Statement, Value, ValueString};
pub use table::{TablePlace, TableRow, split_heading};
