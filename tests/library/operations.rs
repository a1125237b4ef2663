//! Readers and bytes as input, progress, and typed errors.

use std::io::Cursor;
use std::net::TcpListener;

use offprint::repository::{Harvest, Intake, Repository, RepositoryError, ServerFault};
use offprint::{Checker, Convert, Error, Fix, Inputs, OptionsError, Progress, Source};

const FAULTS: &[u8] = include_bytes!("../../examples/faults.xml");

#[test]
fn a_reader_is_checked_and_fixed_as_its_file_is() {
    let reader = || Inputs::reader("examples/faults.xml", Cursor::new(FAULTS));
    let checker = Checker::new();
    let [of_file, of_reader] = [Inputs::paths(["examples/faults.xml"]), reader()]
        .map(|inputs| offprint::check(inputs, &checker, |_| {}).unwrap());
    assert!(of_file.findings().eq(of_reader.findings()));

    let mut fixed = Vec::new();
    let report = Fix::new(&checker)
        .write(reader(), &mut fixed, |_| {})
        .unwrap();
    let after = offprint::check(Inputs::bytes("fixed.xml", fixed), &checker, |_| {}).unwrap();
    assert_eq!(report.fixed.values().sum::<u64>(), 5);
    assert_eq!(after.findings().count(), of_file.findings().count() - 5);

    let in_place = Fix::new(&checker).in_place(reader(), |_| {});
    assert!(matches!(in_place, Err(Error::Options(OptionsError::Pipe))));
}

#[test]
fn an_unreadable_record_is_told_and_costs_only_itself() {
    let table = || Inputs::bytes("t.csv", b"dc.title,dc.creator\nA,B\n\"C,D\nE,F\n".into());
    let mut events = Vec::new();
    let convert = Convert::to("json".parse().unwrap());
    let converted = convert
        .write(table(), Vec::new(), |event| events.push(event))
        .unwrap();
    assert_eq!((converted.records, converted.errors), (2, 1));
    assert!(
        matches!(
            &events[..],
            [Progress::Records(2, None), Progress::Finding(_)]
        ),
        "{events:?}"
    );

    let records: Vec<_> = Source::from(table()).records().collect();
    assert_eq!(
        records
            .iter()
            .filter(|record| matches!(record, Err(Error::Unread(_))))
            .count(),
        1
    );
    assert_eq!(records.iter().flatten().count(), 2);
}

#[test]
fn an_error_can_be_matched_by_its_cause() {
    let missing = offprint::check(Inputs::paths(["no/such/file"]), &Checker::new(), |_| {});
    assert!(
        matches!(missing, Err(Error::Input(e)) if e.source.kind() == std::io::ErrorKind::NotFound)
    );

    // It takes the connection, and never answers.
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut harvest = Harvest::new(format!("http://{}/", silent.local_addr().unwrap()));
    harvest.retry_policy.retries = 0;
    harvest.retry_policy.timeout = std::time::Duration::from_millis(50);
    let error = Repository::temporary()
        .unwrap()
        .harvest(&harvest, &Intake::default(), |_| {});
    let Err(Error::Repository(RepositoryError::Server { fault, .. })) = error else {
        panic!("{error:?}")
    };
    assert_eq!(fault, ServerFault::Timeout);
}

#[test]
fn the_command_uses_only_the_public_interface() {
    for folder in ["crates/cli", "crates/cli/commands"] {
        for file in std::fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            let code = std::fs::read_to_string(&file).unwrap_or_default();
            assert!(!code.contains("offprint_"), "{}", file.display());
        }
    }
}
