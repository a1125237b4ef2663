//! Loads deposits into an Oxigraph store, and asks it for their titles.

use std::error::Error;
use std::io::Write;

use offprint::Inputs;
use offprint::oxigraph::sparql::{QueryResults, SparqlEvaluator};
use offprint::oxigraph::store::Store;

const TITLES: &str = "
    SELECT ?record ?title {
        GRAPH ?record {
            ?work a <http://purl.org/eprint/entityType/ScholarlyWork> ;
                <http://purl.org/dc/elements/1.1/title> ?title
        }
    }
    ORDER BY ?record ?title";

fn main() -> Result<(), Box<dyn Error>> {
    run(&mut std::io::stdout())
}

pub(crate) fn run(out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let store = Store::new()?;
    let deposits = Inputs::paths(["examples/article.xml", "examples/thesis.dctext"]);
    let loaded = offprint::store::load(deposits, &store, |_| {})?;
    writeln!(out, "{} records", loaded.records)?;

    let query = SparqlEvaluator::new().parse_query(TITLES)?;
    if let QueryResults::Solutions(solutions) = query.on_store(&store).execute()? {
        for solution in solutions {
            let solution = solution?;
            writeln!(out, "{} {}", solution["record"], solution["title"])?;
        }
    }
    Ok(())
}
