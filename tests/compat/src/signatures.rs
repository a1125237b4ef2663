//! Each type, field, variant, trait and method without type parameters, with its exact type.
#![allow(clippy::type_complexity, reason = "the types are what is tested")]

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::{Deref, Range};
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use offprint::*;
use offprint_shacl as shacl;
use oxrdf::{
    Graph, Literal, NamedNode, NamedNodeRef, NamedOrBlankNode, NamedOrBlankNodeRef, Term,
    TripleRef, Variable,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        check::<$type>();
    }};
}

macro_rules! field {
    ($type:ty, $name:ident: $field:ty) => {
        let _: for<'a> fn(&'a mut $type) -> &'a mut $field = |value| &mut value.$name;
    };
}

/// What `offprint-input` gave.
pub fn input_crate() {
    implements!(InputError: Debug + Error + Send + Sync);
    field!(InputError, path: PathBuf);
    field!(InputError, source: io::Error);
    implements!(Inputs: Debug + Send + Sync);
    let _: fn(Inputs, Option<Format>) -> Inputs = Inputs::with_format;
    let _: fn(Inputs, bool) -> Inputs = Inputs::keeping_graphs;
}

/// What `offprint-model` gave.
pub fn model_crate() {
    implements!(Applicability: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Serialize + DeserializeOwned + Send + Sync);
    let _ = Applicability::Safe;
    let _ = Applicability::Unsafe;
    implements!(Content: Clone + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + Send + Sync);
    let _: fn(Text) -> Content = Content::Xml;
    let _: fn(Text) -> Content = Content::Base64;
    let _: fn(Text) -> Content = Content::Uri;
    implements!(Description: Clone + Debug + Default + Serialize + DeserializeOwned + Eq + Hash + Send + Sync);
    field!(Description, uri: Option<Text>);
    field!(Description, id: Option<Text>);
    field!(Description, statements: Vec<Statement>);
    field!(Description, span: Span);
    implements!(DescriptionSet: Clone + Debug + Default + Serialize + DeserializeOwned + Eq + Hash + Send + Sync);
    field!(DescriptionSet, descriptions: Vec<Description>);
    field!(DescriptionSet, span: Span);
    let _: fn(Vec<Description>) -> DescriptionSet = DescriptionSet::new;
    let _: fn(&DescriptionSet) -> Links<'_> = DescriptionSet::links;
    let _: fn(&DescriptionSet) -> Option<usize> = DescriptionSet::main;
    let _: fn(&DescriptionSet) -> Vec<bool> = DescriptionSet::linked;
    let _: fn(&DescriptionSet) -> u128 = DescriptionSet::fingerprint;
    implements!(Entry: Clone + Debug + Send + Sync);
    let _: fn(Record) -> Entry = Entry::Record;
    let _: fn(Header) -> Entry = Entry::Deleted;
    let _: fn(Finding) -> Entry = Entry::Finding;
    let _: fn(GraphText) -> Entry = Entry::Graph;
    let _: fn(&Entry) -> Option<&Record> = Entry::as_record;
    let _: fn(&mut Entry) -> Option<&mut Record> = Entry::as_record_mut;
    implements!(Finding: Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
    field!(Finding, rule: String);
    field!(Finding, severity: Severity);
    field!(Finding, message: String);
    field!(Finding, help: Option<String>);
    field!(Finding, location: Option<Location>);
    field!(Finding, label: Option<String>);
    field!(Finding, record: Option<String>);
    field!(Finding, profile: Option<String>);
    field!(Finding, focus: Option<String>);
    field!(Finding, property: Option<String>);
    field!(Finding, value: Option<String>);
    field!(Finding, fix: Option<Applicability>);
    field!(Finding, fix_needs_converting: bool);
    field!(Finding, details: Vec<String>);
    field!(Finding, shacl: Option<Box<ShaclResult>>);
    let _: fn(Finding, Location) -> Finding = Finding::at;
    implements!(Header: Clone + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + Send + Sync);
    field!(Header, identifier: String);
    field!(Header, datestamp: Option<String>);
    field!(Header, sets: Vec<String>);
    implements!(Location: Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Display + Send + Sync);
    field!(Location, file: Arc<str>);
    field!(Location, line: Option<u64>);
    field!(Location, column: Option<u64>);
    field!(Location, excerpt: Option<Excerpt>);
    implements!(NonLiteral: Clone + Debug + Default + PartialEq + Eq + Hash + Serialize + DeserializeOwned + Send + Sync);
    field!(NonLiteral, uri: Option<Text>);
    field!(NonLiteral, reference: Option<Text>);
    field!(NonLiteral, scheme: Option<Text>);
    field!(NonLiteral, strings: Vec<ValueString>);
    field!(NonLiteral, representations: Vec<Representation>);
    implements!(Record: Clone + Debug + Send + Sync);
    field!(Record, id: String);
    field!(Record, header: Option<Header>);
    field!(Record, set: DescriptionSet);
    field!(Record, syntax: Option<Syntax>);
    field!(Record, source: Option<Arc<SourceText>>);
    field!(Record, findings: Vec<Finding>);
    let _: fn(DescriptionSet, Option<Header>) -> Record = Record::new;
    let _: fn(&Record, Span) -> Option<Location> = Record::locate;
    implements!(Representation: Clone + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + Send + Sync);
    field!(Representation, content: Content);
    field!(Representation, media_type: Option<Text>);
    let _: fn(Content, Option<Text>) -> Representation = Representation::new;
    implements!(Rule: Clone + Debug + PartialEq + Eq + Send + Sync);
    field!(Rule, id: Cow<'static, str>);
    field!(Rule, severity: Severity);
    field!(Rule, summary: Cow<'static, str>);
    field!(Rule, explanation: Cow<'static, str>);
    let _: fn(&'static str, Severity, &'static str, &'static str) -> Rule = Rule::new;
    implements!(Severity: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Serialize + DeserializeOwned + Display + FromStr + Send + Sync);
    let _ = Severity::Note;
    let _ = Severity::Warning;
    let _ = Severity::Error;
    let _: fn(Severity) -> &'static str = Severity::as_str;
    implements!(Span: Clone + Copy + Debug + PartialEq + Eq + Hash + PartialOrd + Ord + Default + Send + Sync);
    let _: Span = Span::NONE;
    let _: fn(Range<usize>) -> Span = Span::new;
    let _: fn(Span) -> Option<Range<usize>> = Span::range;
    let _: fn(Span, Span) -> Span = Span::or;
    implements!(Statement: Clone + Debug + Serialize + DeserializeOwned + Eq + Hash + Send + Sync);
    field!(Statement, property: Text);
    field!(Statement, value: Value);
    field!(Statement, span: Span);
    implements!(Syntax: Clone + Copy + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + Display + Send + Sync);
    let _ = Syntax::DcText;
    let _ = Syntax::Epdcx;
    let _ = Syntax::DcDs;
    let _ = Syntax::DcXml;
    let _ = Syntax::Escidoc;
    let _ = Syntax::Dspace;
    let _ = Syntax::Table;
    let _ = Syntax::Json;
    let _ = Syntax::Rdf;
    implements!(Text: Clone + Debug + Default + Serialize + DeserializeOwned + Deref + From<String> + From<&'static str> + PartialEq + Eq + PartialEq<str> + PartialEq<&'static str> + Hash + Display + Send + Sync);
    let _: fn(&Text) -> &str = Text::as_str;
    let _: fn(&Text) -> Span = Text::span;
    implements!(Value: Clone + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + From<ValueString> + From<NonLiteral> + Send + Sync);
    let _: fn(ValueString) -> Value = Value::Literal;
    let _: fn(NonLiteral) -> Value = Value::NonLiteral;
    let _: fn(&Value) -> &[ValueString] = Value::strings;
    let _: fn(&mut Value) -> &mut [ValueString] = Value::strings_mut;
    let _: fn(&Value) -> Option<&str> = Value::text;
    let _: fn(&Value) -> Option<&str> = Value::uri;
    let _: fn(&Value) -> Option<&NonLiteral> = Value::as_non_literal;
    let _: fn(&mut Value) -> Option<&mut NonLiteral> = Value::as_non_literal_mut;
    implements!(ValueString: Clone + Debug + Serialize + DeserializeOwned + Eq + Hash + Send + Sync);
    field!(ValueString, text: Text);
    field!(ValueString, language: Option<Text>);
    field!(ValueString, scheme: Option<Text>);
    field!(ValueString, span: Span);
}

/// What `offprint-profiles` gave.
pub fn profiles_crate() {
    implements!(CheckError: Debug + Error + Send + Sync);
    implements!(Checker: Debug + Default + Send + Sync);
    let _: fn() -> Checker = Checker::new;
    let _: fn(Checker, Profile) -> Checker = Checker::with_profile;
    let _: fn(Checker) -> Checker = Checker::with_either_srap;
    let _: fn(Checker, ShapeSet) -> Checker = Checker::with_shapes;
    let _: fn(&Checker, &str) -> bool = Checker::ignores;
    let _: fn(&Checker) -> Vec<&ShapeSet> = Checker::shape_sets;
    let _: fn(&Checker, &Record) -> Result<Verdict, CheckError> = Checker::check;
    let _: fn(&Checker, &[&Record]) -> Result<Vec<Verdict>, CheckError> = Checker::check_all;
    let _: fn(&Checker) -> bool = Checker::takes_graphs;
    let _: fn(&Checker, DataGraph) -> Result<Verdict, CheckError> = Checker::check_graph;
    let _: fn(&Checker, &[&Record], Applicability) -> Result<Vec<Option<Mended>>, CheckError> =
        Checker::mend_all;
    let _: fn(&Checker, &mut [&mut Record], Applicability) -> Result<usize, CheckError> =
        Checker::mend_in_place;
    implements!(Crosswalk: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
    let _ = Crosswalk::SimpleDc;
    let _ = Crosswalk::SimpleDcWithCopies;
    let _ = Crosswalk::Srap2022;
    let _ = Crosswalk::Srap2025;
    let _: fn(Crosswalk, &Record, &mut Losses) -> Vec<Record> = Crosswalk::apply;
    implements!(Mended: Clone + Debug + Send + Sync);
    field!(Mended, set: DescriptionSet);
    field!(Mended, fixes: usize);
    implements!(Profile: Clone + Copy + Debug + PartialEq + Eq + Hash + Display + FromStr + Send + Sync);
    let _ = Profile::Swap;
    let _ = Profile::Srap2022;
    let _ = Profile::Srap2025;
    let _ = Profile::EscidocFile;
    let _ = Profile::Dc;
    let _ = Profile::OpenAire3;
    let _: &[Profile] = Profile::ALL;
    let _: fn(Profile) -> &'static str = Profile::name;
    let _: fn(Profile) -> &'static str = Profile::title;
    let _: fn(Profile) -> &'static ShapeSet = Profile::shapes;
    let _: fn(&Record) -> Profile = Profile::of;
    let _: fn(&Record) -> Profile = Profile::srap_of;
    implements!(ShapeSet: Debug + Send + Sync);
    let _: fn(&ShapeSet, &shacl::ValidationResult) -> Finding = ShapeSet::finding;
    let _: fn(&str, &[u8]) -> Result<ShapeSet, ShapesFileError> = ShapeSet::parse;
    let _: fn(&ShapeSet) -> &str = ShapeSet::name;
    let _: fn(&ShapeSet) -> &str = ShapeSet::turtle;
    let _: fn(&ShapeSet) -> &[ShapesFileError] = ShapeSet::warnings;
    let _: fn(&ShapeSet) -> bool = ShapeSet::is_empty;
    let _: fn(&ShapeSet, shacl::Scope) -> Vec<(String, shacl::Query<'_>)> = ShapeSet::queries;
    let _: fn(&ShapeSet) -> Vec<Rule> = ShapeSet::rules;
    let _: fn(&ShapeSet) -> Vec<Template<'_>> = ShapeSet::templates;
    implements!(ShapesFileError: Clone + Debug + Error + Send + Sync);
    field!(ShapesFileError, location: Location);
    field!(ShapesFileError, message: String);
    implements!(UnknownProfile: Clone + Debug + PartialEq + Eq + Error + Send + Sync);
    implements!(Verdict: Clone + Debug + Send + Sync);
    field!(Verdict, profile: String);
    field!(Verdict, findings: Vec<Finding>);
}

/// What `offprint-syntax` gave.
pub fn syntax_crate() {
    implements!(Format: Clone + Copy + Debug + PartialEq + Eq + FromStr + Send + Sync);
    let _ = Format::Xml;
    let _ = Format::DcText;
    let _ = Format::Csv;
    let _ = Format::Xlsx;
    let _ = Format::Json;
    let _: fn(rdf::RdfSyntax) -> Format = Format::Rdf;
    let _: fn(Format) -> bool = Format::is_mendable;
    let _: fn(&str) -> Option<Format> = Format::of_name;
    implements!(Losses: Clone + Debug + Default + PartialEq + Eq + Send + Sync);
    let _: fn(&mut Losses, &str, &'static str) = Losses::add;
    let _: fn(&mut Losses, Losses) = Losses::merge;
    let _: fn(&Losses) -> bool = Losses::is_empty;
    implements!(syntax::Rendered: Clone + Debug + Send + Sync);
    implements!(syntax::Stream<Vec<u8>>: Debug);
    let _: fn(&mut syntax::Stream<Vec<u8>>, syntax::Rendered) -> io::Result<()> =
        syntax::Stream::write;
    let _: fn(syntax::Stream<Vec<u8>>) -> io::Result<Losses> = syntax::Stream::finish;
    implements!(syntax::Writer: Clone + Copy + Debug + PartialEq + Eq + Display + FromStr + Send + Sync);
    let _ = syntax::Writer::DcText;
    let _ = syntax::Writer::Epdcx;
    let _ = syntax::Writer::DcDs;
    let _ = syntax::Writer::OaiDc;
    let _ = syntax::Writer::Json;
    let _: &[syntax::Writer] = syntax::Writer::ALL;
    let _: fn(syntax::Writer) -> &'static str = syntax::Writer::name;
    let _: fn(syntax::Writer) -> &'static str = syntax::Writer::extension;
    let _: fn(syntax::Writer, &DescriptionSet, &mut Losses) -> String = syntax::Writer::element;
    let _: fn(syntax::Writer, &Record, &mut Losses) -> String = syntax::Writer::document;
    let _: fn(syntax::Writer, &Record, &mut Losses) -> syntax::Rendered = syntax::Writer::render;
}

/// What `offprint-rdf` gave.
pub fn rdf_crate() {
    implements!(rdf::BaseError: Send + Sync);
    implements!(rdf::Mapping: Clone + Debug + Default + Send + Sync);
    let _: fn() -> rdf::Mapping = rdf::Mapping::new;
    let _: fn(rdf::Mapping) -> rdf::Mapping = rdf::Mapping::plain;
    let _: fn(rdf::Mapping) -> rdf::Mapping = rdf::Mapping::without_author_lists;
    let _: fn(rdf::Mapping, &str) -> Result<rdf::Mapping, rdf::BaseError> = rdf::Mapping::with_base;
    let _: for<'a> fn(&'a rdf::Mapping, &'a Record) -> rdf::RecordGraph<'a> =
        |a, b| rdf::Mapping::map(a, b);
    implements!(rdf::RdfSyntax: Clone + Copy + Debug + PartialEq + Eq + Hash + Display + FromStr + Send + Sync);
    let _ = rdf::RdfSyntax::Turtle;
    let _ = rdf::RdfSyntax::JsonLd;
    let _ = rdf::RdfSyntax::NTriples;
    let _ = rdf::RdfSyntax::NQuads;
    let _ = rdf::RdfSyntax::TriG;
    let _ = rdf::RdfSyntax::RdfXml;
    let _: &[rdf::RdfSyntax] = rdf::RdfSyntax::ALL;
    let _: fn(rdf::RdfSyntax) -> &'static str = rdf::RdfSyntax::name;
    let _: fn(rdf::RdfSyntax) -> &'static str = rdf::RdfSyntax::extension;
    let _: fn(rdf::RdfSyntax) -> &'static str = rdf::RdfSyntax::media_type;
    let _: fn(&str) -> Option<rdf::RdfSyntax> = rdf::RdfSyntax::from_extension;
    let _: fn(&str) -> rdf::RdfSyntax = rdf::RdfSyntax::detect;
    implements!(rdf::RecordGraph<'static>: Clone + Debug);
    let _: for<'a> fn(&'a rdf::RecordGraph<'static>) -> NamedNodeRef<'a> = rdf::RecordGraph::name;
    let _: for<'a> fn(&'a rdf::RecordGraph<'static>, usize) -> NamedOrBlankNodeRef<'a> =
        rdf::RecordGraph::node;
    implements!(rdf::Rendered: Clone + Debug + Default + Send + Sync);
    implements!(rdf::Stream<Vec<u8>>: Debug);
    let _: fn(&mut rdf::Stream<Vec<u8>>, rdf::Rendered) -> io::Result<()> = rdf::Stream::write;
    let _: fn(rdf::Stream<Vec<u8>>) -> io::Result<()> = rdf::Stream::finish;
    implements!(rdf::Writer: Clone + Debug + Send + Sync);
    let _: fn(rdf::RdfSyntax, rdf::Mapping) -> rdf::Writer = rdf::Writer::new;
    let _: fn(&rdf::Writer, &Record) -> String = rdf::Writer::document;
    let _: fn(&rdf::Writer, &Record) -> rdf::Rendered = rdf::Writer::render;
    let _: fn(&rdf::Writer, &[TripleRef<'_>]) -> rdf::Rendered = rdf::Writer::render_triples;
}

/// What `offprint-report` gave.
pub fn report_crate() {
    implements!(report::Format: Clone + Copy + Debug + Default + PartialEq + Eq + Display + FromStr + Send + Sync);
    let _ = report::Format::Text;
    let _ = report::Format::Summary;
    let _ = report::Format::Json;
    let _ = report::Format::Jsonl;
    let _ = report::Format::Sarif;
    let _ = report::Format::Junit;
    let _ = report::Format::Github;
    let _ = report::Format::Csv;
    let _ = report::Format::Html;
    let _ = report::Format::Shacl;
    let _: &[report::Format] = report::Format::ALL;
    let _: fn(report::Format) -> &'static str = report::Format::name;
    implements!(report::Options: Clone + Debug + Default + Send + Sync);
    field!(report::Options, colour: bool);
    field!(report::Options, notes: bool);
    field!(report::Options, all: bool);
    field!(report::Options, fail_on: Severity);
    field!(report::Options, rules: Vec<Rule>);
    let _: fn(&mut report::Reporter<'static>, &str, Option<&str>, &[Finding]) -> io::Result<()> =
        report::Reporter::record;
    let _: fn(&mut report::Reporter<'static>, &[Finding]) -> io::Result<()> =
        report::Reporter::findings;
    let _: for<'a> fn(&'a report::Reporter<'static>) -> &'a report::Totals =
        report::Reporter::totals;
    let _: fn(report::Reporter<'static>) -> io::Result<report::Totals> = report::Reporter::finish;
    implements!(report::Totals: Clone + Debug + Default + PartialEq + Eq + Display + Send + Sync);
    field!(report::Totals, records: u64);
    field!(report::Totals, errors: u64);
    field!(report::Totals, warnings: u64);
    field!(report::Totals, notes: u64);
    field!(report::Totals, safe_fixes: u64);
    field!(report::Totals, unsafe_fixes: u64);
    field!(report::Totals, profiles: BTreeMap<String, u64>);
    let _: fn(&report::Totals, Severity) -> bool = report::Totals::reaches;
    implements!(report::UnknownFormat: Clone + Copy + Debug + PartialEq + Eq + Display + std::error::Error + Send + Sync);
}

/// What `offprint-shacl` gave.
pub fn shacl_crate() {
    implements!(shacl::Dataset: Debug + Send + Sync);
    let _: fn(&shacl::Dataset, usize, usize) -> Option<TripleRef<'_>> = shacl::Dataset::triple;
    implements!(shacl::DatasetBuilder: Debug + Default + Send + Sync);
    let _: fn() -> shacl::DatasetBuilder = shacl::DatasetBuilder::new;
    let _: fn(&mut shacl::DatasetBuilder) -> usize = shacl::DatasetBuilder::start_graph;
    let _: fn(&mut shacl::DatasetBuilder, &shacl::DatasetBuilder) = shacl::DatasetBuilder::append;
    let _: fn(shacl::DatasetBuilder) -> shacl::Dataset = shacl::DatasetBuilder::build;
    implements!(shacl::ShapesError: Clone + Debug + PartialEq + Eq + Error + Send + Sync);
    field!(shacl::ShapesError, node: Term);
    field!(shacl::ShapesError, predicate: Option<NamedNode>);
    field!(shacl::ShapesError, object: Option<Term>);
    field!(shacl::ShapesError, message: String);
    implements!(shacl::ValidationError: Debug + Error + Send + Sync);
    let _: fn(Box<dyn std::error::Error + Send + Sync>) -> shacl::ValidationError =
        shacl::ValidationError::Evaluation;
    implements!(shacl::Path: Clone + Debug + PartialEq + Eq + Hash + Display + Send + Sync);
    let _: fn(NamedNode) -> shacl::Path = shacl::Path::Predicate;
    let _: fn(Box<shacl::Path>) -> shacl::Path = shacl::Path::Inverse;
    let _: fn(Vec<shacl::Path>) -> shacl::Path = shacl::Path::Sequence;
    let _: fn(Vec<shacl::Path>) -> shacl::Path = shacl::Path::Alternative;
    let _: fn(Box<shacl::Path>) -> shacl::Path = shacl::Path::ZeroOrMore;
    let _: fn(Box<shacl::Path>) -> shacl::Path = shacl::Path::OneOrMore;
    let _: fn(Box<shacl::Path>) -> shacl::Path = shacl::Path::ZeroOrOne;
    let _: fn(&shacl::Path) -> Option<NamedNodeRef<'_>> = shacl::Path::as_predicate;
    let _: fn(&shacl::Path) -> String = shacl::Path::to_turtle;
    let _: fn(&shacl::Path, &dyn Fn(&NamedNode) -> String) -> String = shacl::Path::to_sparql;
    implements!(shacl::Query<'static>: Debug);
    let _: for<'a> fn(&'a shacl::Query<'static>) -> &'a NamedOrBlankNode = shacl::Query::shape;
    let _: for<'a> fn(&'a shacl::Query<'static>) -> Option<&'a NamedOrBlankNode> =
        shacl::Query::constraint;
    let _: fn(&shacl::Query<'static>) -> NamedNode = shacl::Query::component;
    let _: fn(&shacl::Query<'static>) -> String = shacl::Query::text;
    let _: fn(&shacl::Query<'static>) -> String = shacl::Query::count_text;
    let _: for<'a> fn(&'a shacl::Query<'static>) -> Option<&'a str> = shacl::Query::limitation;
    implements!(shacl::Scope: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);
    let _ = shacl::Scope::DefaultGraph;
    let _ = shacl::Scope::NamedGraphs;
    implements!(shacl::ValidationResult: Clone + Debug + PartialEq + Eq + Send + Sync);
    field!(shacl::ValidationResult, graph: usize);
    field!(shacl::ValidationResult, triple: Option<usize>);
    field!(shacl::ValidationResult, focus_triple: Option<usize>);
    field!(shacl::ValidationResult, focus: Term);
    field!(shacl::ValidationResult, path: Option<shacl::Path>);
    field!(shacl::ValidationResult, value: Option<Term>);
    field!(shacl::ValidationResult, severity: NamedNode);
    field!(shacl::ValidationResult, source_shape: NamedOrBlankNode);
    field!(shacl::ValidationResult, source_constraint: Option<NamedOrBlankNode>);
    field!(shacl::ValidationResult, component: NamedNode);
    field!(shacl::ValidationResult, messages: Vec<Literal>);
    field!(shacl::ValidationResult, description: String);
    field!(shacl::ValidationResult, details: Vec<shacl::ValidationResult>);
    field!(shacl::ValidationResult, bindings: Vec<(Variable, Term)>);
    let _: fn(&shacl::ValidationResult) -> &str = shacl::ValidationResult::message;
    let _: for<'a> fn(&'a shacl::ValidationResult, &'a str) -> Option<&'a Term> =
        |a, b| shacl::ValidationResult::binding(a, b);
    implements!(shacl::Shapes: Debug + Send + Sync);
    let _: fn(&shacl::Shapes, shacl::Scope) -> Vec<shacl::Query<'_>> = shacl::Shapes::queries;
    let _: fn(&shacl::Shapes) -> &Graph = shacl::Shapes::graph;
    let _: fn(&shacl::Shapes) -> &[shacl::ShapesError] = shacl::Shapes::warnings;
    let _: fn(&shacl::Shapes) -> bool = shacl::Shapes::is_empty;
    let _: fn(
        &shacl::Shapes,
        &shacl::Dataset,
    ) -> Result<Vec<shacl::ValidationResult>, shacl::ValidationError> = shacl::Shapes::validate;
    let _: fn(
        &shacl::Shapes,
        &shacl::Dataset,
    ) -> Result<Vec<shacl::ValidationResult>, shacl::ValidationError> =
        shacl::Shapes::validate_parallel;
}
