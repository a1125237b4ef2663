//! What every command shares: help, version and exit statuses.

use crate::support::offprint;

#[test]
fn the_version_is_that_of_the_package() {
    let version = offprint(["--version"]).exits(0).stdout;
    assert_eq!(
        version.trim(),
        concat!("offprint ", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn a_wrong_argument_exits_2() {
    assert!(
        offprint(["--frobnicate"])
            .exits(2)
            .stderr
            .contains("--frobnicate")
    );
}

#[test]
fn no_output_replaces_a_repository_or_shapes_and_a_failed_run_keeps_the_last_report() {
    let folder = tempfile::tempdir().unwrap();
    let [repo, shapes, report, empty] = ["repo", "shapes.ttl", "report.json", "empty.xml"]
        .map(|name| format!("{}/{name}", folder.path().display()));
    offprint(["load", "examples/article.xml", "--repo", &repo]).exits(0);
    offprint([
        "check",
        "--repo",
        &repo,
        "-o",
        &format!("{repo}/catalogue.sqlite"),
    ])
    .exits(2);
    offprint(["check", "--repo", &repo, "--format", "json", "-o", &report]).exits(0);
    assert!(
        offprint(["check", &repo])
            .exits(2)
            .stderr
            .contains("--repo")
    );

    std::fs::write(&shapes, offprint(["profile", "shacl", "dc"]).stdout).unwrap();
    offprint([
        "check",
        "examples/article.xml",
        "--shapes",
        &shapes,
        "-o",
        &shapes,
    ])
    .exits(2);
    std::fs::write(&empty, "").unwrap();
    offprint(["check", &empty, "--format", "json", "-o", &report]).exits(2);
    assert!(
        std::fs::read_to_string(&report)
            .unwrap()
            .contains("summary")
    );
    offprint([
        "check",
        "examples/article.xml",
        "--format",
        "github",
        "-o",
        &report,
    ])
    .exits(0);
    assert!(
        !std::fs::read_to_string(&report)
            .unwrap()
            .contains("summary")
    );
}

#[test]
fn a_closed_pipe_ends_a_check_quietly_and_does_not_make_it_pass() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let done = crate::support::command(["check", "examples/faults.xml"])
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(1), Vec::new()));
}

#[test]
fn the_fix_of_a_table_is_offered_by_the_command_that_can_apply_it() {
    for (table, command) in [
        (
            "dc.title,dc.language\nOn tides,English\n",
            "`offprint fix` corrects",
        ),
        (
            "dc.title,dcterms.licence\nOn tides,CC BY\n",
            "`offprint convert --fix` corrects",
        ),
    ] {
        let report = crate::support::pipe(table, ["check", "-"]).stdout;
        assert!(report.contains(command), "{report}");
    }
}

#[test]
fn data_that_is_given_as_shapes_is_refused() {
    let swapped = offprint([
        "check",
        "shapes/dc/profile.ttl",
        "--shapes",
        "examples/profiles/srap-2025.ttl",
    ]);
    assert!(swapped.exits(2).stderr.contains("holds no SHACL"));
}
