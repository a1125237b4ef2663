//! The programs in `examples/` print what they should.
#![expect(dead_code, reason = "each example's `main` only calls its `run`")]

#[path = "../../examples/fix_file.rs"]
mod fix_file;
#[path = "../../examples/publish_repository.rs"]
mod publish_repository;
#[path = "../../examples/query_store.rs"]
mod query_store;
#[path = "../../examples/validate_sophia.rs"]
mod validate_sophia;

type Example = fn(&mut Vec<u8>) -> Result<(), Box<dyn std::error::Error>>;

#[test]
fn each_example_runs() {
    let examples: [(Example, &[&str]); 4] = [
        (
            fix_file::run,
            &["swap/unknown-term: 1 fixed", "files written: 1"],
        ),
        (publish_repository::run, &["3 added", "3 records published"]),
        (
            query_store::run,
            &["2 records", "<https://repo.example/42> \"Salt marshes"],
        ),
        (
            validate_sophia::run,
            &["error[dc/unknown-term]: dcterms:licence"],
        ),
    ];
    for (run, expected) in examples {
        let mut out = Vec::new();
        run(&mut out).unwrap();
        let out = String::from_utf8(out).unwrap();
        assert!(expected.iter().all(|part| out.contains(part)), "{out}");
    }
}
