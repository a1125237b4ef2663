//! Check, fix, convert, query and publish scholarly Dublin Core metadata as linked data.
//!
//! Each operation of the `offprint` command is here. It reads a [`Source`], tells a callback of its
//! [`Progress`], and gives a typed result.
//!
//! ```
//! use offprint::{Checker, Convert, Inputs};
//!
//! let report = offprint::check(Inputs::paths(["examples/faults.xml"]), &Checker::new(), |_| {})?;
//! assert!(report.findings().any(|finding| finding.rule == "swap/unknown-term"));
//!
//! let mut turtle = Vec::new();
//! Convert::to("turtle".parse()?).write(Inputs::paths(["examples/faults.xml"]), &mut turtle, |_| {})?;
//! assert!(String::from_utf8(turtle)?.contains("a entity:ScholarlyWork"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use | Feature |
//! |---|---|---|
//! | Read records | [`Source::records`], from [`Inputs`], an Oxigraph store or an RDF graph | |
//! | Check them | [`check()`], or [`check_each`] for any number | |
//! | Get the validation report of W3C SHACL as terms | [`validate`] | |
//! | Follow an `offprint.toml` | [`Settings`] | |
//! | Fix files | [`Fix`] | |
//! | Write another syntax or profile | [`Convert`] | |
//! | Load them into an Oxigraph store | [`store::load`] | |
//! | Ask in SPARQL | [`query::answer`] | |
//! | Check, fix or convert many small files, each with its own result | [`Documents`] | |
//! | Limit the threads of an operation, or cancel it | [`Control`] | |
//! | Work with Sophia's graphs | the module `sophia` | `sophia` |
//! | Load, remove, harvest and sync, or read an OAI-PMH address | the module `repository` | `repository` |
//! | Serve and publish | the module `web` | `web` |
//!
//! What this crate exports stays compatible from release to release. The `offprint-*` crates behind
//! it export more, for one another; of those, only `offprint-shacl` is meant to be used alone.

mod check;
mod convert;
mod documents;
mod error;
mod fix;
mod output;
pub mod query;
#[cfg(feature = "repository")]
pub mod repository;
mod rules;
mod settings;
#[cfg(feature = "sophia")]
pub mod sophia;
mod source;
pub mod store;
mod validation;
#[cfg(feature = "web")]
pub mod web;

/// The examples of the manual are run as tests.
#[cfg(all(doctest, feature = "sophia", feature = "web"))]
#[doc = include_str!("../../docs/library.md")]
struct Manual;

/// The released name of [`Fixed`].
pub use Fixed as Mended;
pub use offprint_check::{
    CheckError, Checker, DataGraph, Fixed, Ontology, Profile, RuleSet, ShapeSet, ShapesFile,
    ShapesFileError, Template, UnknownProfile, Verdict, names_rule,
};
pub use offprint_crosswalk::Crosswalk;
pub use offprint_crosswalk::citation::CitationFormat;
pub use offprint_crosswalk::resource::ResourceFormat;
pub use offprint_input::{Error as InputError, Format, Inputs};
pub use offprint_model::{
    Applicability, Content, Description, DescriptionSet, Entry, Excerpt, Field, Finding, GraphText,
    Header, Links, Location, NonLiteral, Progress, Record, Representation, Rule, Severity,
    ShaclResult, Source as SourceText, Span, Statement, Syntax, TablePlace, Text, Value,
    ValueString,
};
pub use offprint_rdf::Resolver;
pub use offprint_shacl::{self as shacl, Inference};
pub use offprint_syntax::Losses;
pub use offprint_work::{Cancelled, Control};
pub use {oxigraph, oxrdf, spareval, spargebra};

pub use self::check::{CheckReport, Checked, CheckedRecord, check, check_each};
pub use self::convert::{Convert, Converted, OutputFormat, TargetProfile, UnknownOutputFormat};
pub use self::documents::{ConvertedDocument, Document, Documents, FixedDocument};
pub use self::error::{Error, OptionsError};
pub use self::fix::{Fix, FixReport, Unwritten};
pub use self::output::{OutputFile, ensure_outside, names_folder};
pub use self::rules::{general_rules, nearest_rule, rules_of};
pub use self::settings::{Settings, SettingsError, one_of};
pub use self::source::Source;
pub use self::validation::{ValidationReport, validate};

/// Records as Turtle, JSON-LD and the other syntaxes of RDF.
pub mod rdf {
    pub use offprint_rdf::{
        BaseError, Mapping, Origin, Part, RdfSyntax, RecordGraph, Rendered, Stream, Writer,
    };
    pub use offprint_vocab::compact;
}

/// Records as DC-Text, Eprints DC XML, DC-DS-XML, `oai_dc`, JSON and tables, and changes to their text.
pub mod syntax {
    pub use offprint_input::{Change, FixedFile, Skip};
    pub use offprint_syntax::{Fixer, Patch, Rendered, Stream, Writer, decode};
}

/// Findings as text, JSON, SARIF and the other report formats.
pub mod report {
    pub use offprint_report::{Format, Options, Reporter, Totals, UnknownFormat, count};
}
