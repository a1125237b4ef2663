//! Fills a repository, and writes it as a static site.

use std::error::Error;
use std::io::Write;

use offprint::repository::{Intake, Repository};
use offprint::web::{self, Leftovers, Site};
use offprint::{Inputs, Progress};

fn main() -> Result<(), Box<dyn Error>> {
    run(&mut std::io::stdout())
}

pub(crate) fn run(out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let repository = Repository::create(folder.path().join("repository"))?;

    let records = Inputs::paths(["examples/article.xml", "examples/profiles/dc.csv"]);
    let counts = repository.load(records, &Intake::default(), |progress| {
        if let Progress::Finding(finding) = progress {
            eprintln!("{}", finding.message);
        }
    })?;
    writeln!(out, "{counts}")?;

    let site = Site::new("https://repo.example/papers/")?.with_name("Papers");
    let public = folder.path().join("public");
    let published = web::publish(&repository, &site, &public, Leftovers::Remove, |_| {})?;
    writeln!(out, "{} records published", published.records)?;
    Ok(())
}
