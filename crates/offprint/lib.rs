//! Check, fix and convert scholarly Dublin Core metadata as linked data.
//!
//! Read records in any syntax, say what is wrong with them, and write them as Turtle:
//!
//! ```
//! use offprint::rdf::{Mapping, RdfSyntax, Writer};
//! use offprint::{Checker, Entry, Inputs};
//!
//! let (checker, writer) = (Checker::new(), Writer::new(RdfSyntax::Turtle, Mapping::new()));
//! let (mut findings, mut turtle) = (Vec::new(), Vec::new());
//! let mut stream = writer.stream(&mut turtle);
//! for entry in Inputs::paths(["examples/faults.xml"]).entries() {
//!     match entry? {
//!         Entry::Record(record) => {
//!             findings.extend(checker.check(&record)?.findings);
//!             stream.write(writer.render(&record))?;
//!         }
//!         Entry::Finding(unreadable) => findings.push(unreadable),
//!         _ => {}
//!     }
//! }
//! stream.finish()?;
//!
//! assert!(findings.iter().any(|finding| finding.rule == "swap/unknown-term"));
//! assert!(String::from_utf8(turtle)?.contains("a entity:ScholarlyWork"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For many records, [`Inputs::for_each_batch`] uses all cores, and [`Checker::check_all`] checks a
//! batch at once. [`Checker::fix_in_place`] applies fixes, and a [`Crosswalk`] carries a record into
//! another profile.
//!
//! What this crate exports stays compatible from release to release. The `offprint-*` crates behind
//! it export more, for one another; of those, only `offprint-shacl` is meant to be used alone.

pub use offprint_check::{
    CheckError, Checker, Fixed, Profile, RuleSet, ShapeSet, ShapesFileError, UnknownProfile,
    Verdict,
};
pub use offprint_crosswalk::Crosswalk;
pub use offprint_input::{Error as InputError, Format, Inputs};
pub use offprint_model::{
    Applicability, Content, Description, DescriptionSet, Entry, Finding, Header, Location,
    NonLiteral, Record, Representation, Rule, Severity, Span, Statement, Syntax, Text, Value,
    ValueString,
};
pub use offprint_syntax::Losses;

/// The released name of [`Fixed`].
pub use Fixed as Mended;

/// Records as Turtle, JSON-LD and the other syntaxes of RDF.
pub mod rdf {
    pub use offprint_rdf::{BaseError, Mapping, RdfSyntax, RecordGraph, Rendered, Stream, Writer};
}

/// Records as DC-Text, Eprints DC XML, DC-DS-XML, `oai_dc` and JSON.
pub mod syntax {
    pub use offprint_syntax::{Rendered, Stream, Writer};
}

/// Findings as text, JSON, SARIF and the other report formats.
pub mod report {
    pub use offprint_report::{Format, Options, Reporter, Totals, UnknownFormat};
}

/// The rules that hold under every profile: on syntax, on the form of a record, and on loading.
pub fn general_rules() -> impl Iterator<Item = &'static Rule> {
    [
        offprint_syntax::RULES,
        offprint_rdf::RULES,
        offprint_check::RULES,
        offprint_repo::RULES,
    ]
    .into_iter()
    .flatten()
}
