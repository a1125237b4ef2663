//! Validates a graph that Sophia has parsed. Run it with `--features sophia`.

use std::error::Error;
use std::io::Write;

use offprint::sophia::sophia_api::prelude::*;
use offprint::sophia::sophia_api::term::SimpleTerm;
use offprint::{Checker, Profile};

const TURTLE: &str = r#"
    @prefix dcterms: <http://purl.org/dc/terms/> .
    <https://repo.example/7> dcterms:title "Tide mills" ; dcterms:licence "CC BY" .
"#;

fn main() -> Result<(), Box<dyn Error>> {
    run(&mut std::io::stdout())
}

pub(crate) fn run(out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let graph: Vec<[SimpleTerm<'static>; 3]> =
        sophia_turtle::parser::turtle::parse_str(TURTLE).collect_triples()?;

    let checker = Checker::new().with_profile(Profile::Dc);
    let report = offprint::check(offprint::sophia::graph(&graph)?, &checker, |_| {})?;
    for finding in report.findings() {
        writeln!(
            out,
            "{}[{}]: {}",
            finding.severity, finding.rule, finding.message
        )?;
    }
    Ok(())
}
