//! Keeping a panic on one record from costing its whole batch.

use offprint_model::{Panic, Record, catch_panic};

use crate::CheckError;

/// Runs `work`, which gives one result for each record. If it panics, it is run again on each
/// record alone, and `on_panic` gives the result of those on which it still does.
pub(super) fn isolate<T>(
    records: &[&Record],
    work: impl Fn(&[&Record]) -> Result<Vec<T>, CheckError>,
    on_panic: impl Fn(&Record, &Panic) -> T,
) -> Result<Vec<T>, CheckError> {
    if let Ok(results) = catch_panic(|| work(records)) {
        return results;
    }
    let mut results = Vec::with_capacity(records.len());
    for record in records {
        match catch_panic(|| work(&[record])) {
            Ok(result) => results.extend(result?),
            Err(panic) => results.push(on_panic(record, &panic)),
        }
    }
    Ok(results)
}

#[cfg(test)]
mod tests {
    use offprint_model::{Applicability, Description, DescriptionSet, Record, Statement};

    use crate::Checker;
    use crate::quality::panicking;

    /// Three records with a misspelt property. A rule panics on the second.
    fn records() -> [Record; 3] {
        ["urn:x:first", panicking::RECORD, "urn:x:last"].map(|uri| {
            let mut work = Description::about(uri);
            work.statements.push(Statement::literal(
                "http://purl.org/dc/terms/licence",
                "CC BY",
            ));
            Record::new(DescriptionSet::new(vec![work]), None)
        })
    }

    #[test]
    fn a_panic_in_a_rule_is_a_finding_about_that_record_alone() {
        let records = records();
        let checker = Checker::new().ignoring("record");
        let verdicts = checker.check_all(&records.each_ref()).unwrap();
        for index in [0, 2] {
            let alone = checker.check(&records[index]).unwrap();
            assert!(!alone.findings.is_empty());
            assert_eq!(verdicts[index].findings, alone.findings);
        }
        let [finding] = &verdicts[1].findings[..] else {
            panic!("one finding")
        };
        assert_eq!(finding.rule, "record/internal-error");
        assert_eq!(finding.record.as_deref(), Some(panicking::RECORD));
    }

    #[test]
    fn a_panic_while_fixing_leaves_that_record_as_it_was() {
        let before = records();
        let mut after = records();
        Checker::new()
            .fix_in_place(&mut after.each_mut(), Applicability::Unsafe)
            .unwrap();
        assert_ne!(after[0].set, before[0].set);
        assert_ne!(after[2].set, before[2].set);
        assert_eq!(after[1].set, before[1].set);
        assert_eq!(after[1].findings[0].rule, "record/internal-error");
    }
}
