//! Every export of release `cdf52bc`, as a program of that time would use it. It only has to compile.

pub mod signatures;

use std::error::Error;

use offprint::*;
use oxrdf::{Graph, TermRef, TripleRef};

type Outcome = Result<(), Box<dyn Error>>;

/// The methods of the model that have type parameters.
pub fn model(rule: &Rule) {
    let mut description = Description::about("urn:x:a");
    let string = ValueString::new("a")
        .with_language("en")
        .with_scheme("urn:x:s");
    description
        .statements
        .push(Statement::new("urn:x:p", string));
    description
        .statements
        .push(Statement::literal("urn:x:p", "a"));
    description
        .statements
        .push(Statement::link("urn:x:p", "urn:x:b"));
    let _: Option<&Value> = description.values("urn:x:p").next();
    let record = Record::new(DescriptionSet::new(vec![description]), None);
    let _: Option<&Statement> = record.set.statements().next();
    let _: Finding = record.finding(rule, "a", Span::NONE);
    let _: Finding = rule.finding("a").at(Location::file("f"));
    let _: Finding = Finding::new("a/b", Severity::Note, "a")
        .with_help("b")
        .at(Location::at("f", 1, 1));
    Text::new("a", Span::NONE).set("b");
    let _: Option<&'static Rule> = general_rules().next();
}

/// Reading, checking and fixing.
pub fn inputs() -> Outcome {
    let checker = Checker::new()
        .with_shapes(ShapeSet::open(&["shapes.ttl"])?)
        .ignoring("record");
    let _: Option<Result<Entry, InputError>> = Inputs::paths(["a"]).entries().next();
    let count = |entries: Vec<Entry>| entries.len();
    Inputs::bytes("a", Vec::new()).for_each_batch(count, |_| Ok::<_, InputError>(()))?;

    let fixer = checker.fixer(Applicability::Safe);
    let compare = |before: Vec<Entry>, after: Vec<Entry>| before.len() == after.len();
    Inputs::paths(["a"]).mend(&fixer, true, compare, |_| Outcome::Ok(()))
}

/// Writing records and reports.
pub fn writers(record: &Record) -> Outcome {
    let mut losses = Losses::default();
    let mut stream = syntax::Writer::Json.stream(Vec::new());
    stream.write(syntax::Writer::Json.render(record, &mut losses))?;
    let _: Option<(&str, &'static str, u64)> = losses.iter().next();

    let mapping = rdf::Mapping::new();
    let _: Vec<TripleRef<'_>> = mapping
        .map(record)
        .triples()
        .map(|(triple, _)| triple)
        .collect();
    let writer = rdf::Writer::new(rdf::RdfSyntax::Turtle, mapping);
    let rendered = writer.render(record);
    let _: Option<(&str, &'static str)> = rendered.losses().next();
    writer.stream(Vec::new()).write(rendered)?;

    report::Reporter::new(report::Format::Json, Vec::new(), report::Options::default()).finish()?;
    Ok(())
}

/// The SHACL engine.
pub fn shacl(triple: TripleRef<'_>, query: &offprint_shacl::Query<'_>) -> Outcome {
    offprint_shacl::DatasetBuilder::new().insert(triple);
    let shapes = offprint_shacl::Shapes::new(Graph::new(), [("x", "urn:x:")])?;
    let _: String = shapes.name(TermRef::from(triple.predicate));
    query.run(Some(10), |_| Ok::<_, std::io::Error>(Vec::new()))?;
    let _: fn(&mut _) = offprint_shacl::settle_empty_lists;
    Ok(())
}
