//! Applies the safe fixes to a copy of a deposit.

use std::error::Error;
use std::io::Write;

use offprint::{Checker, Fix, Inputs, Severity};

fn main() -> Result<(), Box<dyn Error>> {
    run(&mut std::io::stdout())
}

pub(crate) fn run(out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let deposit = folder.path().join("deposit.xml");
    std::fs::write(&deposit, std::fs::read("examples/faults.xml")?)?;

    let report = Fix::new(&Checker::new()).in_place(Inputs::paths([&deposit]), |_| {})?;
    for (rule, findings) in &report.fixed {
        writeln!(out, "{rule}: {findings} fixed")?;
    }
    writeln!(out, "files written: {}", report.written.len())?;
    writeln!(out, "errors left: {}", report.left(Severity::Error))?;
    Ok(())
}
